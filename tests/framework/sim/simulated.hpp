// A car that is driven open loop, for the tests of the engines and the faults.
#pragma once

#include "sim/simulator.hpp"
#include "support/support.hpp"

namespace vfnav::sim {

inline const std::string plain_car = R"(
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 40, min_turn_radius: 1.6}}
field: route
law: precise
mission: {waypoints: [{x: 10, y: 0, heading: 0}]}
)";

class OpenLoop {
 public:
  static constexpr double period = 0.02;  ///< s

  explicit OpenLoop(const std::vector<std::string>& assignments)
      : scenario_(test::load_text(plain_car, assignments)), simulator_(scenario_) {}

  /// Holds the command for `duration` s, and gives the true motion after that.
  metrics::Motion hold(const Actuation& command, double duration) {
    for (auto left = std::lround(duration / period); left > 0; --left) {
      simulator_.write({.actuation = command});
      simulator_.advance_to(++ticks_ * period);
    }
    return truth();
  }

  metrics::Motion truth() const { return simulator_.truth(); }
  control::Observation read() { return simulator_.read(ticks_ * period); }

 private:
  scenario::Scenario scenario_;
  Simulator simulator_;
  int ticks_ = 0;
};

inline double curvature_of(const metrics::Motion& motion) { return motion.yaw_rate / motion.speed; }

/// Whether this build and this machine can run `engine`.
inline bool can_run(const std::string& engine) {
  return test::input_error([&] {
           test::load_text(plain_car, {"sim.engine=" + engine});
         }).find("libmujoco-dev") == std::string::npos;
}

}  // namespace vfnav::sim
