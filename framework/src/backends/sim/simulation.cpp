#include "sim/simulation.hpp"

#include <fmt/core.h>

#include <chrono>

#include "motion/kinematic_engine.hpp"
#include "process/crash_report.hpp"
#include "sim/hidden_obstacles.hpp"
#include "sim/lidar.hpp"
#include "text/failure.hpp"

namespace vfnav::sim {
namespace {

control::Controller::Settings simulated_settings(const scenario::Scenario& scenario) {
  if (scenario.mission.waypoints.empty()) {
    throw InputError({},
                     "a simulation gets no goals from hardware.goals; give mission.waypoints, or "
                     "add --mode hardware");
  }
  control::Controller::Settings settings = scenario.controller_settings();
  if (settings.surroundings) settings.surroundings->guarded = scenario.sim.obstacle_guard;
  return settings;
}

std::string label_of(const plugins::Choice& choice) {
  return process::plugin_label(choice.entry().exported);
}

bool has_engine_plugin(const scenario::Scenario& scenario) {
  const std::string_view name = scenario.sim.engine.name();
  return !name.empty() && name != motion::KinematicEngine::name;
}

}  // namespace

Simulation::Simulation(const scenario::Scenario& scenario)
    : scenario_(&scenario),
      rate_(scenario.rate),
      simulator_(scenario),
      controller_(simulated_settings(scenario), scenario.mission_spec()),
      scorecard_(scenario.mission_spec(), 1 / scenario.limits.max_curvature, scenario.obstacles,
                 scenario.limits) {
  scorecard_.trust_motion();
  if (!scenario.mission.path && controller_.field().traits().has_path) plan_error_.emplace();
  if (scenario.lidar) {
    lidar_ = std::make_unique<Lidar>(scenario);
    scorecard_.count_detours();
  }
  if (!scenario.sim.obstacles.empty()) {
    hidden_ = std::make_unique<HiddenObstacles>(scenario);
    hidden_->add({0, truth()}, truth().speed);
  }
  const process::CrashNote note({.describe = [this](process::Crash& crash) { blame(crash); }});
  controller_.prepare(simulator_.read(0));
  scan_if_due(0);
}

Simulation::~Simulation() = default;

const Scan* Simulation::newest_scan() const { return lidar_ ? lidar_->newest() : nullptr; }
double Simulation::hidden_distance() const { return hidden_ ? hidden_->distance() : unlimited; }

/// After the tick at `time`, which has told the controller the pose that the scan belongs to.
void Simulation::scan_if_due(double time) {
  if (!lidar_ || !lidar_->is_due(time)) return;
  try {
    controller_.add_scan(lidar_->scan(truth().pose, time));
  } catch (...) {
    controller_.end(Outcome::fault, "a simulated scan was refused: " + text::current_failure());
  }
}

const control::Decision& Simulation::step(metrics::Histogram* latency) {
  using Clock = std::chrono::steady_clock;
  const double time = static_cast<double>(ticks_++) / rate_;
  stage_ = Stage::planning;
  controller_.plan();
  stage_ = Stage::motion;
  try {
    if ((scorecard_.clearance() != nullptr || hidden_) && time > 0) {
      advance_among_obstacles(time);
    } else {
      simulator_.advance_to(time);
    }
  } catch (...) {
    const std::string culprit = has_engine_plugin(*scenario_) ? label_of(scenario_->sim.engine)
                                                              : "the vehicle plugin's motion";
    controller_.end(Outcome::fault, culprit + " failed: " + text::current_failure());
  }

  stage_ = Stage::tick;
  const auto began = latency != nullptr ? Clock::now() : Clock::time_point();
  const control::Decision& decision = control::tick(simulator_, controller_, time);
  if (latency != nullptr) latency->add(Clock::now() - began);
  controller_.measure_error(simulator_.truth().pose.position);
  scorecard_.add(simulator_.truth(), decision);
  if (plan_error_) measure_plan_error(*plan_error_, decision);
  if (!decision.outcome) scan_if_due(time);
  return decision;
}

void Simulation::measure_plan_error(metrics::PlanError& error, const control::Decision& decision) {
  stage_ = Stage::scoring;
  try {
    error.add(simulator_.truth(), decision, controller_.field());
  } catch (...) {
    controller_.end(Outcome::fault, "the field's point_ahead failed: " + text::current_failure());
  }
  stage_ = Stage::tick;
}

void Simulation::blame(process::Crash& crash) const {
  const scenario::Scenario& scenario = *scenario_;
  const auto is_culprit = [&](const plugins::Choice& choice) {
    return stage_ == Stage::tick && controller_.culprit() == label_of(choice);
  };
  const plugins::Choice* culprit = &scenario.vehicle_choice;
  if (stage_ == Stage::planning || stage_ == Stage::scoring || is_culprit(scenario.field))
    culprit = &scenario.field;
  if (is_culprit(scenario.law)) culprit = &scenario.law;
  if (stage_ == Stage::motion && has_engine_plugin(scenario)) culprit = &scenario.sim.engine;
  const double time = static_cast<double>(std::max<std::int64_t>(ticks_ - 1, 0)) / rate_;
  crash.blame(
      label_of(*culprit),
      fmt::format("{}at {:.2f} s", stage_ == Stage::planning ? "while planning " : "", time));
}

/// In steps short enough for a lagging vehicle's motion to pass for an arc.
void Simulation::advance_among_obstacles(double time) {
  constexpr double slowest_rate = 50;  // Hz
  const int steps = static_cast<int>(std::ceil(slowest_rate / rate_));
  const double commanded_speed = controller_.decision().command.speed;
  map::SweptClearance* const clearance = scorecard_.clearance();
  for (int left = steps - 1; left >= 0; --left) {
    const double speed_before = truth().speed;
    const double now = time - left / (steps * rate_);
    simulator_.advance_to(now);
    if (hidden_) hidden_->add({now, truth()}, commanded_speed);
    if (clearance != nullptr) clearance->add(truth().pose);
    if (contact_) continue;
    if (hidden_ && hidden_->contact()) {
      contact_ = hidden_->contact();
    } else if (clearance != nullptr && clearance->contact()) {
      contact_ = {.time = time,
                  .position = *clearance->contact(),
                  .speed = truth().speed,
                  .braking = is_braking(speed_before, truth().speed, commanded_speed)};
    }
  }
  if (contact_) controller_.end(Outcome::collision, describe_contact(*contact_));
}

metrics::Summary Simulation::summary() const {
  metrics::Summary summary = scorecard_.summary(controller_.reason());
  if (plan_error_) summary.plan_error_rms = plan_error_->rms();
  if (hidden_)
    summary.min_clearance = std::min(summary.min_clearance.value_or(unlimited), hidden_->least());
  if (summary.outcome == Outcome::collision) summary.contact = contact_;
  return summary;
}

}  // namespace vfnav::sim
