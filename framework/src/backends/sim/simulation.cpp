#include "sim/simulation.hpp"

#include <fmt/core.h>

#include <chrono>

#include "motion/kinematic_engine.hpp"
#include "text/failure.hpp"

namespace vfnav::sim {
namespace {

control::Controller::Settings simulated_settings(const scenario::Scenario& scenario) {
  control::Controller::Settings settings = scenario.controller_settings();
  if (settings.surroundings) settings.surroundings->guarded = scenario.sim.obstacle_guard;
  return settings;
}

}  // namespace

Simulation::Simulation(const scenario::Scenario& scenario)
    : rate_(scenario.rate),
      engine_name_(scenario.sim.engine.name()),
      simulator_(scenario),
      controller_(simulated_settings(scenario), scenario.mission_spec()),
      scorecard_(scenario.mission_spec(), 1 / scenario.limits.max_curvature, scenario.obstacles,
                 scenario.limits) {
  scorecard_.trust_motion();
  if (!scenario.mission.path && controller_.field().traits().has_path) plan_error_.emplace();
  controller_.prepare(simulator_.read(0));
}

const control::Decision& Simulation::step(metrics::Histogram* latency) {
  using Clock = std::chrono::steady_clock;
  const double time = static_cast<double>(ticks_++) / rate_;
  controller_.plan();
  try {
    if (map::SweptClearance* clearance = scorecard_.clearance(); clearance && time > 0) {
      advance_among_obstacles(time, *clearance);
    } else {
      simulator_.advance_to(time);
    }
  } catch (...) {
    const std::string culprit =
        engine_name_.empty() || engine_name_ == motion::KinematicEngine::name
            ? "the vehicle plugin's motion"
            : fmt::format("engine '{}'", engine_name_);
    controller_.end(Outcome::fault, culprit + " failed: " + text::current_failure());
  }

  const auto began = latency != nullptr ? Clock::now() : Clock::time_point();
  const control::Decision& decision = control::tick(simulator_, controller_, time);
  if (latency != nullptr) latency->add(Clock::now() - began);
  scorecard_.add(simulator_.truth(), decision);
  if (plan_error_) measure_plan_error(*plan_error_, decision);
  return decision;
}

void Simulation::measure_plan_error(metrics::PlanError& error, const control::Decision& decision) {
  try {
    error.add(simulator_.truth(), decision, controller_.field());
  } catch (...) {
    controller_.end(Outcome::fault, "the field's point_ahead failed: " + text::current_failure());
  }
}

/// In steps short enough for a lagging vehicle's motion to pass for an arc.
void Simulation::advance_among_obstacles(double time, map::SweptClearance& clearance) {
  constexpr double slowest_rate = 50;  // Hz
  const int steps = static_cast<int>(std::ceil(slowest_rate / rate_));
  for (int left = steps - 1; left >= 0; --left) {
    simulator_.advance_to(time - left / (steps * rate_));
    clearance.add(simulator_.truth().pose);
  }
  if (const std::optional<Vec2>& place = clearance.contact()) {
    controller_.end(Outcome::collision, fmt::format("the vehicle touched an obstacle at ({:.2f}, "
                                                    "{:.2f}), after {:.2f} s",
                                                    place->x, place->y, time));
  }
}

metrics::Summary Simulation::summary() const {
  metrics::Summary summary = scorecard_.summary(controller_.reason());
  if (plan_error_) summary.plan_error_rms = plan_error_->rms();
  return summary;
}

}  // namespace vfnav::sim
