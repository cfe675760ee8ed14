// A simulated drive whose observations a test may change on their way to the controller.
#pragma once

#include <functional>

#include "metrics/scorecard.hpp"
#include "sim/simulator.hpp"
#include "support/support.hpp"

namespace vfnav::test {

using Sensor = std::function<void(control::Observation& seen)>;

inline scenario::Scenario load_example(const std::string& name,
                                       const std::vector<std::string>& assignments = {}) {
  return scenario::load_file(source_file("scenarios/" + name + ".yaml"), registry(), assignments);
}

inline Drive drive_sensed(const scenario::Scenario& scenario, const Sensor& sensor) {
  sim::Simulator simulator(scenario);
  control::Controller controller(scenario.controller_settings(), scenario.mission_spec());
  metrics::Scorecard scorecard(scenario.mission_spec(), 1 / scenario.limits.max_curvature,
                               scenario.obstacles);
  scorecard.trust_motion();
  Drive result;
  for (int tick = 0; tick == 0 || !result.decisions.back().outcome; ++tick) {
    simulator.advance_to(tick / scenario.rate);
    control::Observation seen = simulator.read(tick / scenario.rate);
    sensor(seen);
    tick == 0 ? controller.prepare(seen) : controller.plan();
    result.decisions.push_back(controller.update(seen));
    result.motions.push_back(simulator.truth());
    simulator.write(result.decisions.back());
    scorecard.add(simulator.truth(), result.decisions.back());
  }
  result.summary = scorecard.summary(controller.reason());
  return result;
}

/// Lets through every `every`th pose, `late` ticks after it was measured.
inline Sensor slow_pose(std::size_t every, std::size_t late) {
  return [=, all = std::vector<control::Observation>()](control::Observation& seen) mutable {
    all.push_back(seen);
    const std::size_t newest = std::max(all.size() - 1, late) - late;
    seen.pose = all[newest - newest % every].pose;
    seen.pose_time = all[newest - newest % every].time;
  };
}

}  // namespace vfnav::test
