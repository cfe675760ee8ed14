// Finds, in the recorded motion, the close waypoints that took a loop to reach.
#pragma once

#include <set>

#include "control/mission/mission_spec.hpp"
#include "metrics/summary.hpp"

namespace vfnav::metrics {

class LoopDetector {
 public:
  /// `turn_radius` is the vehicle's tightest, in m.
  explicit LoopDetector(double turn_radius) : turn_radius_(turn_radius) {}

  void start(Vec2 position) { leg_start_ = position; }
  void add_turn(double angle) { turned_ += std::abs(angle); }
  /// A loop is driven in one gear. The turns of a manoeuvre do not add up to one.
  void note_cusp() { turned_ = 0; }
  /// Ends a leg. `driven` is the whole run's length so far, in m.
  void add_arrival(const control::MissionSpec& mission, const WaypointResult& reached,
                   Vec2 position, double driven);

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  double turn_radius_;
  Vec2 leg_start_;
  double driven_before_ = 0;  ///< m, up to the start of the leg
  double turned_ = 0;         ///< rad on the leg, to either side
  std::set<int> looped_;
  std::vector<std::string> warnings_;
};

}  // namespace vfnav::metrics
