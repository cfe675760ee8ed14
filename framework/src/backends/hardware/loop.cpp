#include "hardware/loop.hpp"

#include <fmt/format.h>

#include <cstring>

#include "process/signals.hpp"
#include "text/failure.hpp"

namespace vfnav::hardware {
namespace {

constexpr double stop_patience = 5;  // s

std::int64_t at_least_one(double count) {
  return std::max<std::int64_t>(1, static_cast<std::int64_t>(count));
}

std::string hung_or_crashed() {
  return crash_signal() != 0 ? fmt::format("crashed (SIG{})", sigabbrev_np(crash_signal()))
                             : "hung";
}

}  // namespace

Loop::Loop(const scenario::Scenario& scenario, Recorder& recorder, Watchdog& watchdog,
           Bulletin& bulletin)
    : scenario_(&scenario),
      hardware_(&*scenario.hardware),
      recorder_(&recorder),
      bulletin_(&bulletin),
      rig_(scenario, recorder, watchdog),
      senses_(&rig_.senses()),
      hazards_(scenario, rig_.senses()),
      obedience_(scenario),
      controller_(scenario.controller_settings(), scenario.mission_spec()),
      beats_per_tick_(at_least_one(std::ceil(1 / (scenario.rate * rig_.traits().period) - 1e-6))),
      beats_per_command_(at_least_one(scenario.rate * rig_.traits().period + 1e-6)),
      beat_period_(1 / (scenario.rate * static_cast<double>(beats_per_tick_))) {}

void Loop::run(bool armed) {
  try {
    rig_.open();
    if (must_end(hazards_.of_links()) || !wait_for_devices(armed)) return;
    if (!armed) return watch();
    if (engage()) drive();
  } catch (...) {
    ended(Outcome::fault, text::current_failure());
  }
  stop();
}

void Loop::take_over(Watchdog::Part stuck) {
  const bool pose = stuck == Watchdog::Part::pose;
  const std::string culprit =
      stuck == Watchdog::Part::controller
          ? controller_.culprit()
          : fmt::format("{} '{}'", pose ? PoseSource::kind : Chassis::kind,
                        (pose ? hardware_->pose : hardware_->chassis).name());
  const std::string reason = culprit + " " + hung_or_crashed();
  rig_.give_up_on(stuck, reason);
  ended(Outcome::fault, reason);
  stop();
}

void Loop::plan() {
  planning_since_ = monotonic_now();
  controller_.plan();
  planning_since_ = unlimited;
}

bool Loop::wait_for_devices(bool armed) {
  begin("waiting");
  for (;;) {
    wake();
    if (must_end(hazards_.of_links())) return false;
    // Releasing an emergency stop, or letting go of the remote, must not be what sets a run off.
    if (armed && must_end(hazards_.of_chassis(Feedback::Condition::fault))) return false;
    std::string reason = why_not_ready(armed);
    if (reason.empty()) break;
    if (senses_->now > stage_began_ + hardware_->startup_timeout)
      return !must_end(std::move(reason));
  }
  rig_.place_at(scenario_->start);
  return true;
}

std::string Loop::why_not_ready(bool armed) {
  if (auto reason = hazards_.of_feedback(); !reason.empty()) return reason;
  if (!senses_->tracker.has_pose() && !senses_->fix_is_unusable) {
    return "no pose: " + rig_.pose_silence();
  }
  if (auto reason = hazards_.of_pose(); !reason.empty()) return reason;
  if (auto reason = hazards_.of_pose_rate(); !reason.empty()) return reason;
  constexpr double creep = 0.1;  // m/s
  if (armed && scenario_->platform().on_wheels && std::abs(senses_->speed) > creep) {
    return fmt::format("the vehicle is already moving, at {:.2f} m/s", senses_->speed);
  }
  return {};
}

void Loop::watch() {
  begin("dry run");
  // The first of each kind, so that driving by the remote does not hide a fault of the pose.
  std::array<std::string, 4> found{hazards_.of_start()};
  record_idle_row();
  for (;;) {
    if (found[1].empty()) found[1] = hazards_.of_chassis(Feedback::Condition::standby);
    if (found[2].empty()) found[2] = hazards_.of_feedback();
    if (found[3].empty()) found[3] = hazards_.of_pose();
    if (must_end(hazards_.of_links()) || senses_->now >= stage_began_ + hardware_->dry_run_time)
      break;
    if (wake().tick) record_idle_row();
  }
  auto* end = std::remove(found.begin(), found.end(), "");
  const std::string all = fmt::format("{}", fmt::join(found.begin(), end, "; "));
  ended(Outcome::dry_run, all.empty() ? "" : "an armed run would have stopped: " + all);
  if (outcome_ != Outcome::fault) findings_ = dry_run_findings(*scenario_, *senses_);
}

bool Loop::engage() {
  using Condition = Feedback::Condition;
  if (must_end(hazards_.of_start())) return false;
  begin("engaging");
  for (bool asked = false;;) {
    const Due due = wake();
    // A chassis may call the lack of commands a fault, which then clears once they come.
    const bool early = senses_->now < stage_began_ + 1;
    const bool may_clear = early && senses_->condition == Condition::fault;
    if (must_end(may_clear ? hazards_.of_links() : hazards_.of_driving())) return false;
    if (asked && senses_->condition == Condition::engaged) return true;
    if (senses_->now > stage_began_ + hardware_->startup_timeout) {
      return !must_end("the chassis does not take our commands, and stays in " +
                       condition_text(senses_->condition, senses_->detail.view()));
    }
    if (!due.command) continue;
    asked = has_asked_for_control_ = true;
    rig_.engage();
  }
}

void Loop::drive() {
  begin("driving");
  const double longest_pause =
      beat_period_ + std::min(hardware_->pose_handling.timeout, hardware_->feedback_timeout);
  while (!outcome_) {
    const Due due = wake();
    // What arrived meanwhile looks fresh, and the chassis may have timed out and will resume.
    if (pause_ > longest_pause) must_end(fmt::format("the loop stood still for {:.2f} s", pause_));
    if (planner_is_stuck()) {
      must_end(
          fmt::format("field '{}' {} while planning", scenario_->field.name(), hung_or_crashed()));
    }
    if (must_end(hazards_.of_driving())) return;
    if (senses_->condition != Feedback::Condition::engaged) {
      must_end("the chassis no longer takes our commands: " +
               condition_text(senses_->condition, senses_->detail.view()));
      return;
    }
    if (must_end(obedience_.check(*senses_))) return;
    // Until the first tick there is no command to repeat, and the chassis must not time out.
    if (due.command && !due.tick && !epoch_) rig_.engage();
    if (due.command) rig_.allow_command();
    due.tick ? tick() : rig_.send();
  }
}

void Loop::tick() {
  if (!epoch_) epoch_ = senses_->now;
  const auto began = std::chrono::steady_clock::now();
  last_ = control::tick(rig_, controller_, senses_->now - *epoch_);
  latencies_.add(std::chrono::steady_clock::now() - began);
  latenesses_.add(lateness_);
  missed_ticks_ += ticks_dropped_;
  recorder_->add(Recorder::Row{senses_->now, rig_.motion(), last_});
  if (last_.outcome) ended(*last_.outcome, controller_.reason());
}

/// The controller has no more say: nothing that happens now can set the vehicle off again.
void Loop::stop() {
  if (!has_asked_for_control_) return;
  bool confirmed = rig_.make_safe();
  if (!stop_began_) stop_began_ = monotonic_now();
  begin("stopping");
  if (!last_.outcome && epoch_) {
    rig_.listen(monotonic_now());
    record_idle_row();
  }
  if (outcome_ != Outcome::arrived) bulletin_->warn("stopping: " + reason_);
  if (!senses_->chassis_failure.empty()) bulletin_->warn(stop_verdict());
  while (!confirmed && senses_->now < *stop_began_ + stop_patience) {
    const Due due = wake();
    if (due.command) confirmed = rig_.make_safe();
    if (due.tick && epoch_) record_idle_row();
  }
  stop_confirmed_ = confirmed;
}

void Loop::begin(std::string_view stage) {
  stage_ = stage;
  stage_began_ = monotonic_now();
  status_due_ = 0;
  if (!timer_) timer_.emplace(beat_period_);
}

Loop::Due Loop::wake() {
  const std::optional<DeadlineTimer::Beat> beat = timer_->wait(rig_.descriptors());
  const double now = monotonic_now();
  pause_ = now - senses_->now;
  rig_.listen(now);
  if (now >= status_due_) {
    bulletin_->post(Status(stage_, last_.waypoint, *senses_));
    status_due_ = now + 0.2;
  }
  if (!beat) return {};
  const std::int64_t before = std::exchange(beat_, beat->number);
  const std::int64_t ticks = beat_ / beats_per_tick_ - before / beats_per_tick_;
  ticks_dropped_ = ticks - 1;
  // The beat's lateness counts from the first that was waited for, which may not be a tick's.
  const std::int64_t beats_to_tick = beats_per_tick_ - 1 - before % beats_per_tick_;
  lateness_ = beat->lateness - beats_to_tick * timer_->period();
  return {.tick = ticks > 0, .command = beat_ / beats_per_command_ > before / beats_per_command_};
}

/// The first outcome stays.
bool Loop::ended(Outcome outcome, std::string reason) {
  if (!outcome_) {
    outcome_ = outcome;
    reason_ = std::move(reason);
  }
  return true;
}

/// For `hazard`, unless it is empty, or for what ends a run at any stage.
bool Loop::must_end(std::string hazard) {
  if (process::caught_signal() != 0)
    return ended(Outcome::interrupted, process::interruption_reason());
  if (hazard.empty()) hazard = recorder_->failure();
  return hazard.empty() ? outcome_.has_value() : ended(Outcome::fault, std::move(hazard));
}

bool Loop::planner_is_stuck() const {
  return crash_signal() != 0 || senses_->now - planning_since_ > hardware_->planning_timeout;
}

/// For a tick at which the controller is not asked.
void Loop::record_idle_row() {
  if (!epoch_) epoch_ = senses_->now;
  const metrics::Motion motion = rig_.motion();
  const double speed = scenario_->platform().on_wheels ? 0 : last_.command.speed;
  last_ = {.time = senses_->now - *epoch_,
           .waypoint = last_.waypoint,
           .state = {.pose = motion.pose, .forward = unit_vector(motion.pose.heading)},
           .field = last_.field,
           .command = {speed, last_.command.curvature},
           .actuation = {speed, last_.actuation.steering},
           .outcome = outcome_};
  recorder_->add(Recorder::Row{senses_->now, motion, last_});
}

std::string Loop::stop_verdict() const {
  const ChassisTraits& chassis = rig_.traits();
  if (stop_confirmed_ == true) return chassis.safe_state + " was confirmed";
  if (!senses_->chassis_failure.empty()) {
    return fmt::format("{} was NOT confirmed: with the link gone, {}", chassis.safe_state,
                       chassis.without_commands);
  }
  return fmt::format("{} was NOT confirmed within {:g} s: {} now; with no more commands, {}",
                     chassis.safe_state, stop_patience, scenario_->platform().last_resort,
                     chassis.without_commands);
}

void Loop::complete(metrics::Summary& summary) const {
  // The score may have turned an arrival into a miss, and then has the reason.
  if (outcome_ != Outcome::arrived) {
    summary.outcome = outcome_.value_or(Outcome::fault);
    summary.reason = reason_;
  }
  if (stop_confirmed_ == false && outcome_ != Outcome::interrupted) {
    if (summary.reason.empty()) summary.reason = "the mission was completed";
    summary.outcome = Outcome::fault;
  }
  if (stop_confirmed_.has_value() && !summary.reason.empty())
    summary.reason += "; " + stop_verdict();
  if (!has_asked_for_control_ && outcome_ != Outcome::dry_run)
    summary.reason += "; no motion was sent";
  summary.stop_confirmed = stop_confirmed_;
  summary.errors_are_estimates = true;
  summary.loop.missed_ticks = missed_ticks_;
  summary.loop.latency = latencies_.percentiles();
  summary.loop.lateness = latenesses_.percentiles();
}

}  // namespace vfnav::hardware
