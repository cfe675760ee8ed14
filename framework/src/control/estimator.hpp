// Turns what the sensors report into the state that the field and the law act on.
#pragma once

#include "control/decision.hpp"

namespace vfnav::control {

class Estimator {
 public:
  State update(const Observation& seen) const {
    return {.pose = seen.pose,
            .forward = unit_vector(seen.pose.heading),
            .speed = seen.speed,
            .curvature = curvature_};
  }

  /// Hears each command as it is sent.
  void commanded(const Decision& sent) { curvature_ = sent.command.curvature; }

 private:
  double curvature_ = 0;
};

}  // namespace vfnav::control
