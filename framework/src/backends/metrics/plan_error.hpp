// The cross-track error on the way to a waypoint: the distance from the path that the field
// planned.
#pragma once

#include <cstdint>
#include <optional>

#include "control/decision.hpp"
#include "metrics/motion.hpp"

namespace vfnav::metrics {

/// The field gives only its path. The distance is that of the recorded motion, while it moves.
class PlanError {
 public:
  /// `field` has a path, and is the one that `decision` followed.
  void add(const Motion& motion, const control::Decision& decision, const Field& field) {
    planned_ = planned_ || decision.plan;
    if (!planned_ || decision.outcome || std::abs(motion.ground_speed) < control::rest_speed)
      return;
    const LinePoint abreast = field.point_ahead(motion.pose.position, decision.field, 0);
    const double error = cross(abreast.tangent, motion.pose.position - abreast.position);
    ++ticks_;
    squares_ += error * error;
  }

  /// m; nothing if the vehicle never moved along a plan.
  std::optional<double> rms() const {
    if (ticks_ == 0) return std::nullopt;
    return std::sqrt(squares_ / static_cast<double>(ticks_));
  }

 private:
  bool planned_ = false;
  std::int64_t ticks_ = 0;
  double squares_ = 0;
};

}  // namespace vfnav::metrics
