#include "hardware/loop.hpp"

#include "hardware/settings.hpp"
#include "process/signals.hpp"

namespace vfnav::hardware {
namespace {

using Condition = Feedback::Condition;
using Stop = RunOutcome::Stop;
using Part = Watchdog::Part;

}  // namespace

Loop::Loop(const scenario::Scenario& scenario, bool armed, const Services& services)
    : scenario_(&scenario),
      armed_(armed),
      services_(services),
      devices_(device_settings(scenario), *services.recorder, *services.watchdog),
      checks_(safety_settings(scenario), devices_.sensors()),
      controller_(scenario.controller_settings(), scenario.mission_spec()),
      sources_(scenario, controller_, *services.recorder, *services.display),
      rehearsal_(scenario, sources_),
      schedule_(scenario.rate, devices_.traits().period),
      outcome_(devices_.traits(), scenario.platform().last_resort) {}

void Loop::run(std::optional<Watchdog::Failure> taken_over) noexcept {
  while (stage_ != Stage::finished) {
    try {
      enter(taken_over ? take_over(*std::exchange(taken_over, std::nullopt)) : step());
    } catch (...) {
      enter(fail(current_reason()));
    }
  }
}

void Loop::plan() {
  services_.planner_watch->begin_job();
  rehearsal_.serve(*services_.planner_watch);
  controller_.plan();
  services_.planner_watch->end_job();
}

Stage Loop::step() {
  if (stage_ == Stage::connecting) return connect();
  const Schedule::Wakeup wakeup = schedule_.wait(devices_.descriptors());
  devices_.poll(wakeup.now);
  sources_.show(sensors(), devices_.motion());
  services_.display->post(stage_, last_row_, sources_.goal(), sensors());
  if (stage_ == Stage::stopping) return stop(wakeup);

  if (process::caught_signal() != 0)
    return end(Outcome::interrupted, Reason(process::interruption_text()));
  if (const Reason reason = check_other_threads(); !reason.empty()) return fail(reason);
  switch (stage_) {
    case Stage::waiting:
      return wait_for_devices();
    case Stage::listening:
      return listen();
    case Stage::rehearsing:
      return rehearse();
    case Stage::dry_run:
      return watch(wakeup);
    case Stage::engaging:
      return engage(wakeup);
    default:
      return drive(wakeup);
  }
}

void Loop::enter(Stage stage) {
  if (std::exchange(stage_, stage) == stage) return;
  stage_began_ = monotonic_now();
  if (stage == Stage::dry_run) record_idle_row();
  if (stage == Stage::stopping) begin_stop();
}

/// Gives the stage that follows the end of the run.
Stage Loop::end(Outcome outcome, const Reason& reason) {
  outcome_.end(outcome, reason);
  rehearsal_.cancel();
  sources_.end_run(outcome, sensors().now - epoch_.value_or(0));
  return outcome_.needs_stop() ? Stage::stopping : Stage::finished;
}

Stage Loop::take_over(const Watchdog::Failure& failure) {
  // The controller allocates to name its plugin, so the stop goes first.
  if (failure.part == Part::controller) send_stop();
  const Reason reason = describe(failure);
  devices_.give_up_on(failure, reason);
  if (stage_ == Stage::stopping) {
    send_stop();
    services_.display->warn(reason);
    if (failure.is_in_chassis()) services_.display->warn(outcome_.stop_verdict());
  }
  return fail(reason);
}

Reason Loop::describe(const Watchdog::Failure& failure) const {
  const scenario::Hardware& hardware = *scenario_->hardware;
  switch (failure.part) {
    case Part::framework:
      return Reason::format("the control thread {}", failure.what);
    case Part::connecting:
      return Reason::format("a device's plugin {} while connecting", failure.what);
    case Part::controller:
      return Reason::format("{} {}", controller_.culprit(), failure.what);
    case Part::pose:
      return Reason::format("pose '{}' {}", hardware.pose.name(), failure.what);
    default:
      return Reason::format("chassis '{}' {}", hardware.chassis.name(), failure.what);
  }
}

Stage Loop::connect() {
  devices_.open();
  const Reason reason = checks_.check_links();
  return reason.empty() ? Stage::waiting : fail(reason);
}

Stage Loop::wait_for_devices() {
  if (const Reason reason = check_standing_by(); !reason.empty()) return fail(reason);
  if (const Reason reason = check_readiness(); !reason.empty())
    return time_in_stage() > scenario_->hardware->startup_timeout ? fail(reason) : Stage::waiting;

  devices_.place_at(scenario_->start);
  if (const double tolerance = scenario_->mission.tolerance.position;
      sensors().resolution > tolerance) {
    services_.display->warn(Reason::format(
        "positions are rounded to {:.2g} m, which is coarser than the tolerance of {:g} m; make "
        "the receiver write more decimals, or raise mission.tolerance",
        sensors().resolution, tolerance));
  }
  if (sources_.feeds().empty()) return begin_rehearsal();
  sources_.open(sensors());
  return Stage::listening;
}

/// A source that is not ready in time fails by itself.
Stage Loop::listen() {
  if (const Reason reason = check_while_preparing(); !reason.empty()) return fail(reason);
  return sources_.are_ready() ? begin_rehearsal() : Stage::listening;
}

Stage Loop::begin_rehearsal() {
  if (!rehearsal_.is_needed()) return start({});
  control::Observation seen = devices_.observation(sensors().now);
  seen.pose.position = sensors().tracker.carried().position;
  checks_.set_home(seen.pose.position);
  rehearsal_.request(seen);
  return Stage::rehearsing;
}

Stage Loop::rehearse() {
  if (const Reason reason = check_while_preparing(); !reason.empty()) return fail(reason);
  const Rehearsal::Result* result = rehearsal_.result();
  if (result == nullptr) return Stage::rehearsing;
  if (!result->warning.empty()) services_.display->warn(result->warning);
  return start(result->refusal);
}

/// What refuses an armed run is a finding of a dry run.
Stage Loop::start(const Reason& refusal) {
  if (armed_) return refusal.empty() ? Stage::engaging : fail(refusal);
  findings_.set_refusal(refusal);
  return Stage::dry_run;
}

/// What ends a run at once, before the chassis is asked for control.
Reason Loop::check_standing_by() const {
  if (auto reason = checks_.check_links(); !reason.empty()) return reason;
  // Releasing an emergency stop, or letting go of the remote, must never start a run.
  return armed_ ? checks_.check_condition(Condition::fault) : Reason();
}

Reason Loop::check_readiness() {
  if (auto reason = checks_.check_feedback(); !reason.empty()) return reason;
  if (!sensors().tracker.has_pose() && !sensors().fix_is_unusable)
    return Reason::format("no pose: {}", devices_.pose_silence().view());
  if (auto reason = checks_.check_pose(); !reason.empty()) return reason;
  if (auto reason = checks_.check_pose_rate(); !reason.empty()) return reason;
  return armed_ ? checks_.check_at_rest() : Reason();
}

/// Once the devices have been ready, an armed run needs them to stay so.
Reason Loop::check_while_preparing() {
  if (auto reason = check_standing_by(); !reason.empty()) return reason;
  if (!armed_) findings_.watch(checks_, {});
  return armed_ ? check_readiness() : Reason();
}

Stage Loop::watch(const Schedule::Wakeup& wakeup) {
  if (wakeup.tick) record_idle_row();
  findings_.watch(checks_, sources_.check_scan_age(sensors().now));
  if (const Reason reason = checks_.check_links(); !reason.empty()) return fail(reason);
  if (time_in_stage() < scenario_->hardware->dry_run_time) return Stage::dry_run;
  return end(Outcome::dry_run, findings_.verdict());
}

Stage Loop::engage(const Schedule::Wakeup& wakeup) {
  // A chassis may call the lack of commands a fault, which then clears once they come.
  constexpr double time_to_clear = 1;  // s; many periods of any chassis's feedback
  const Condition condition = sensors().condition;
  const bool may_clear = condition == Condition::fault && time_in_stage() < time_to_clear;
  const Reason reason = may_clear ? checks_.check_links() : checks_.check_health();
  if (!reason.empty()) return fail(reason);
  if (outcome_.needs_stop() && condition == Condition::engaged) return Stage::driving;
  if (time_in_stage() > scenario_->hardware->startup_timeout) {
    return fail(Reason::format("the chassis does not accept vfnav's commands, and stays in {}",
                               condition_text(condition, sensors().detail).view()));
  }
  if (wakeup.command) {
    outcome_.set_stop(Stop::unconfirmed);
    devices_.engage();
  }
  return Stage::engaging;
}

Stage Loop::drive(const Schedule::Wakeup& wakeup) {
  Reason reason = check_pause(wakeup);
  if (reason.empty()) reason = checks_.check_driving();
  if (!reason.empty()) return fail(reason);
  // Until the first tick there is no command to repeat, and the chassis must not time out.
  if (wakeup.command && !wakeup.tick && !epoch_) devices_.engage();
  if (wakeup.command) devices_.allow_command();
  if (wakeup.tick) return tick(wakeup);
  devices_.send();
  return Stage::driving;
}

Reason Loop::check_other_threads() const {
  // Read first: by the time that it is set, the thread's own record is too.
  const char* crash = process::first_crash();
  if (const char* failure = services_.planner_watch->failure(sensors().now)) {
    if (stage_ == Stage::rehearsing)
      return Reason::format("a plugin {} while the mission was being rehearsed", failure);
    return Reason::format("field '{}' {} while planning", scenario_->field.name(), failure);
  }
  if (Reason reason = sources_.check(sensors().now); !reason.empty()) return reason;
  if (crash != nullptr) return Reason::format("a background thread {}", crash);
  return Reason(services_.recorder->failure());
}

/// After a long pause, what has arrived looks fresh, and the chassis may have timed out and would
/// resume with the next command.
Reason Loop::check_pause(const Schedule::Wakeup& wakeup) const {
  const scenario::Hardware& hardware = *scenario_->hardware;
  const double longest =
      schedule_.beat_period() + std::min(hardware.pose_handling.timeout, hardware.feedback_timeout);
  if (wakeup.pause <= longest) return {};
  return Reason::format("the control loop stalled for {:.2f} s", wakeup.pause);
}

Stage Loop::tick(const Schedule::Wakeup& wakeup) {
  if (!epoch_) sources_.set_epoch(epoch_.emplace(wakeup.now));
  sources_.before_tick(wakeup.now - *epoch_);
  const auto began = std::chrono::steady_clock::now();
  control::tick(devices_, controller_, wakeup.now - *epoch_);
  timing_.add(wakeup, std::chrono::steady_clock::now() - began);
  {
    const Watchdog::Call watched(*services_.watchdog, Part::controller, devices_.call_timeout());
    controller_.measure_error(devices_.motion().pose.position);
  }
  last_row_ = controller_.decision();
  sources_.after_tick(last_row_);
  services_.recorder->add(Recorder::Row{wakeup.now, devices_.motion(), last_row_});
  return last_row_.outcome ? end(*last_row_.outcome, Reason(controller_.reason())) : Stage::driving;
}

/// The stop goes out before anything else is done.
void Loop::begin_stop() {
  const bool confirmed = send_stop();
  if (!last_row_.outcome && epoch_) {
    devices_.poll(monotonic_now());
    record_idle_row();
  }
  if (outcome_.outcome() != Outcome::arrived && outcome_.outcome() != Outcome::completed)
    services_.display->warn(Reason::format("stopping: {}", outcome_.reason().view()));
  if (!sensors().chassis_failure.empty()) services_.display->warn(outcome_.stop_verdict());
  if (confirmed) enter(Stage::finished);
}

Stage Loop::stop(const Schedule::Wakeup& wakeup) {
  const bool confirmed = wakeup.command && send_stop();
  if (wakeup.tick && epoch_) record_idle_row();
  return confirmed || time_in_stage() >= stop_timeout ? Stage::finished : Stage::stopping;
}

/// True once the chassis says that it is in its safe state.
bool Loop::send_stop() {
  const bool trusted = !devices_.chassis_plugin_has_failed();
  if (!trusted) outcome_.set_stop(Stop::plugin_failed);
  const bool confirmed = devices_.make_safe();
  if (trusted && !sensors().chassis_failure.empty()) outcome_.set_stop(Stop::link_failed);
  if (trusted && confirmed) outcome_.set_stop(Stop::confirmed);
  return confirmed;
}

/// For a tick at which the controller is not asked.
void Loop::record_idle_row() {
  if (!epoch_) sources_.set_epoch(epoch_.emplace(sensors().now));
  const metrics::Motion motion = devices_.motion();
  const double speed = devices_.safe_speed(last_row_.command.speed);
  last_row_ = {.time = sensors().now - *epoch_,
               .waypoint = last_row_.waypoint,
               .state = {.pose = motion.pose, .forward = unit_vector(motion.pose.heading)},
               .field = last_row_.field,
               .command = {speed, last_row_.command.curvature},
               .gear = last_row_.gear,
               .actuation = {speed, last_row_.actuation.steering},
               .outcome = outcome_.outcome(),
               .activity = control::Activity::idle,
               .signals = last_row_.signals};
  services_.recorder->add(Recorder::Row{sensors().now, motion, last_row_});
}

void Loop::report(metrics::Summary& summary) const {
  outcome_.report(summary);
  timing_.report(summary.loop);
  summary.errors_are_estimates = true;
}

std::string Loop::findings() const {
  const bool watched = !armed_ && epoch_ && outcome_.outcome() != Outcome::fault;
  return watched ? dry_run_report(*scenario_, sensors(), sources_.report()) : "";
}

}  // namespace vfnav::hardware
