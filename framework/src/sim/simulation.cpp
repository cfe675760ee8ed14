#include "sim/simulation.hpp"

#include <chrono>

namespace vfnav::sim {

Simulation::Simulation(const scenario::Scenario& scenario)
    : rate_(scenario.rate), simulator_(scenario), controller_(scenario), scorecard_(scenario) {
  controller_.prepare(simulator_.read(0));
}

const control::Decision& Simulation::step(metrics::Histogram* latency) {
  using Clock = std::chrono::steady_clock;
  const double time = static_cast<double>(ticks_++) / rate_;
  controller_.plan();
  try {
    simulator_.advance_to(time);
  } catch (...) {
    controller_.end(Outcome::fault,
                    "the vehicle plugin's motion failed: " + plugins::current_failure());
  }

  const auto began = latency != nullptr ? Clock::now() : Clock::time_point();
  const control::Decision& decision = control::tick(simulator_, controller_, time);
  if (latency != nullptr) latency->add(Clock::now() - began);
  scorecard_.add(simulator_.truth(), decision);
  return decision;
}

metrics::Summary Simulation::summary() const { return scorecard_.summary(controller_.reason()); }

}  // namespace vfnav::sim
