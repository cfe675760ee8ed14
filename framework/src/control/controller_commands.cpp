// From the field and the law to a command within the limits.
#include "control/controller.hpp"
#include "control/estimation/estimator.hpp"
#include "control/following/law_view.hpp"
#include "control/guards/braking_guard.hpp"
#include "control/guards/limit_guard.hpp"
#include "control/mission/stopping_profile.hpp"
#include "control/not_finite.hpp"
#include "motion/copy_members.hpp"
#include "text/failure.hpp"

namespace vfnav::control {
namespace {

/// Once the `previous` speed is within the dead band, there is nothing left to ramp down.
double or_stop_in_dead_band(double speed, double previous, const Estimate& estimate) {
  return previous <= estimate.slowest_speed ? 0 : speed;
}

}  // namespace

/// Gives the estimate in the travel view.
const Estimate& Controller::advance_manoeuvre(const Estimate& estimate) {
  if (manoeuvre_.update(decision_.time, estimate, intended()))
    decision_.field.progress = manoeuvre_.segment().progress;
  decision_.gear = manoeuvre_.gear();
  mission_.follow_manoeuvre(manoeuvre_.in_reverse(), manoeuvre_.part());
  if (!manoeuvre_.in_reverse()) return estimate;
  reversed_ = turned_around(estimate);
  decision_.steered = reversed_.ahead.forward;
  return reversed_;
}

/// While the law does not drive: braking, steering at rest, or turning in place.
void Controller::command_manoeuvre() {
  const Command asked = must_brake() ? manoeuvre_.braked(intended())
                                     : manoeuvre_.command(estimator_->estimate(), intended());
  Limits limits = vehicle_.limits;
  limits.min_speed = limits.max_speed = std::abs(asked.speed);
  send({limits.max_speed, asked.curvature}, limits);
  decision_.command.speed = asked.speed;
  decision_.command.spin_rate = asked.spin_rate;
  decision_.field.direction = decision_.steered;  // no field is followed, so no error is shown
}

/// A vehicle that was handed over in motion keeps its speed for as long as a first plan may take.
void Controller::wait_for_plan() {
  constexpr double longest_first_plan = 0.5;  // s; the slowest plans on a large map take 0.4 s
  const bool handed_over = planned_attempt_ < 0 && decision_.command.speed >= rest_speed;
  if (!handed_over || must_brake() || decision_.time > longest_first_plan) return slow_down();
  decision_.command = guard(decision_.command, present_limits()).command;
}

/// Up to `send`, all of this is in the travel view, so speeds are positive in reverse too.
void Controller::follow_field(const Estimate& travel) {
  const State& state = travel.ahead;
  const bool in_reverse = manoeuvre_.in_reverse();
  Limits allowed = present_limits();
  Command previous{decision_.command.speed, intended_curvature_};
  if (in_reverse) {
    allowed = turned_around(allowed);
    previous = turned_around(previous);
  }

  calling_ = PluginKind::field;
  const Field& field = planner_.field();
  const FieldSample here = field_depends_on_time_
                               ? sample_in_time(state)
                               : field.sample(state.pose.position, decision_.field.progress);
  signals_.read_field(field, decision_.signals);
  if (!SampleMonitor::is_ordinary(here)) check_sample(here, state.pose.position);
  decision_.field = here;
  const Goal* goal = &last_goal_;
  double remaining = here.remaining;
  if (manoeuvre_.active()) {
    // `remaining` may count on through the later segments; a preview never does.
    if (field_previews_) remaining = field.preview(state.pose.position, here, 0).distance_to_go;
    if (!all_finite(remaining)) throw NotFinite();
    segment_goal_ = manoeuvre_.goal(last_goal_);
    goal = &segment_goal_;
    manoeuvre_.note_position(travel, remaining);
    mission_.follow_manoeuvre(in_reverse, manoeuvre_.part());
  } else if (mission_.phase() == Mission::Phase::without_goal) {
    segment_goal_ = distant_goal(last_goal_, state.pose.position, here.direction);
    goal = &segment_goal_;
  }
  const bool is_held = hold_.is_on() || decision_.mission_outcome;
  if (plan_is_current()) mission_.track_progress(travel.now, here, is_held);
  if (manoeuvre_.stage() == Manoeuvre::Stage::stopping) return command_manoeuvre();
  if (planner_.idle() && wants_new_plan(travel, here)) request_plan(estimator_->estimate().ahead);
  lower_top_speed(allowed, here, previous.speed);

  calling_ = PluginKind::law;
  const double departure = std::max(mission_.departure_time(), manoeuvre_.departure_time());
  std::optional<Limits> weakened;
  if (!travel.turning.is_whole()) weakened = travel.turning.of(allowed);
  Command asked;
  motion::copy_members(law_->command({.state = state,
                                      .field = here,
                                      .goal = *goal,
                                      .limits = weakened ? *weakened : allowed,
                                      .time_under_way = decision_.time - departure,
                                      .previous = previous,
                                      .source = &field}),
                       asked);
  signals_.read_law(decision_.signals);
  if (!all_finite(asked.speed, asked.curvature)) throw NotFinite();
  asked.curvature = handover_.ramped(asked.curvature, previous.curvature);
  Limits limits = reachable(allowed, previous.speed, period_);
  if (mission_.phase() == Mission::Phase::stopping) {
    // Within the dead band there is nothing to ramp down, and a VESC would raise the command again.
    if (previous.speed <= travel.slowest_speed) limits.min_speed = allowed.min_speed;
    asked.speed = limits.min_speed;
  } else if (must_brake()) {
    // The law still steers, so the vehicle keeps to its path.
    const double eased = or_stop_in_dead_band(eased_down(previous.speed), previous.speed, travel);
    limits.min_speed = limits.max_speed = std::max(
        platform_->final_speed(allowed), std::min(eased, std::max(asked.speed, limits.min_speed)));
    asked.speed = limits.max_speed;
  } else {
    fit_speed_to_stop(travel, *goal, remaining, asked, limits);
    // A dead band that is only guessed never overrules a speed limit.
    leave_dead_band(std::min(travel.slowest_speed, allowed.max_speed), asked, limits);
  }

  if (in_reverse) asked.curvature = 0 - asked.curvature;
  send(asked, limits);
  if (in_reverse) decision_.command.speed = 0 - decision_.command.speed;
}

[[gnu::always_inline]] inline bool Controller::wants_new_plan(const Estimate& travel,
                                                              const FieldSample& here) const {
  if (hold_.paused || decision_.mission_outcome) return false;
  return (mission_.needs_longer_plan(travel.ahead) ||
          planner_.field().needs_new_plan(travel.ahead, here) ||
          plan_is_too_tight(travel.turning)) &&
         !mission_.must_keep_plan(travel);
}

/// For the mission's speeds, the end of its duration, and the caller's speed limit.
[[gnu::always_inline]] inline void Controller::lower_top_speed(Limits& allowed,
                                                               const FieldSample& here,
                                                               double previous_speed) {
  if (const double limit = speed_limit(here); limit < allowed.max_speed) {
    const double slowest = reachable(allowed, previous_speed, period_).min_speed;
    allowed.max_speed = std::max(limit, slowest);
  }
  if (mission_.spec()->duration) {
    const double slowest = reachable(allowed, previous_speed, period_).min_speed;
    allowed.max_speed = std::clamp(speed_to_end_at_rest(), slowest, allowed.max_speed);
  }
  if (speed_limit_ < allowed.max_speed) {
    if (!hold_.is_on()) hold_.note_delay(period_ * (1 - speed_limit_ / allowed.max_speed));
    allowed.max_speed = std::clamp(std::max(speed_limit_, eased_down(previous_speed)),
                                   allowed.min_speed, allowed.max_speed);
  }
}

/// `state` is predicted, so the field's time is too.
FieldSample Controller::sample_in_time(const State& state) const {
  const double time = decision_.time - mission_.start_time() + estimator_->look_ahead_time();
  return with_turn_rate_as_curvature(
      planner_.field().sample_at(state.pose.position, decision_.field.progress, time), state,
      vehicle_.limits.max_curvature);
}

void Controller::check_sample(const FieldSample& here, Vec2 position) {
  const Goal& goal = mission_.goal();
  const bool at_goal =
      mission_.spec()->has_goal() && norm(goal.pose.position - position) <= goal.tolerance.position;
  sample_monitor_.check(here, position, decision_.time, at_goal || must_brake());
}

void Controller::evaluate_error(Vec2 position) noexcept {
  decision_.tracking_error.reset();
  if (planned_attempt_ < 0 || decision_.outcome == Outcome::fault) return;
  calling_ = PluginKind::field;
  try {
    const double error = planner_.field().error(position, decision_.field.progress,
                                                decision_.time - mission_.start_time());
    if (!all_finite(error))
      return end(Outcome::fault, culprit() + " returned an error that is not finite");
    decision_.tracking_error = error;
  } catch (...) {
    end(Outcome::fault, culprit() + " threw in its error: " + text::current_failure());
  }
}

/// m/s: the most from which max_acceleration stops the vehicle by the end of the duration.
double Controller::speed_to_end_at_rest() const {
  return vehicle_.limits.max_acceleration * std::max(1e-9, mission_.time_left(decision_.time));
}

/// m/s: one tick's braking below `speed`, for a stop or a limit that the law does not know of.
double Controller::eased_down(double speed) const {
  return std::max(0.0, speed - braking_deceleration(vehicle_) * period_);
}

/// With no mission to drive. Only after a cancellation is the vehicle still on a path.
void Controller::brake_along_path(const Estimate& estimate) {
  const bool on_path = !decision_.outcome && decision_.mission_outcome == Outcome::cancelled &&
                       planned_attempt_ >= 0 && decision_.command.speed != 0 &&
                       (!manoeuvre_.active() || manoeuvre_.stage() == Manoeuvre::Stage::driving);
  if (!on_path) return slow_down();
  follow_field(manoeuvre_.active() ? advance_manoeuvre(estimate) : estimate);
}

/// Holds the law's speed under what the next stop allows. `remaining` is in m.
[[gnu::always_inline]] inline void Controller::fit_speed_to_stop(const Estimate& travel,
                                                                 const Goal& goal, double remaining,
                                                                 Command& asked,
                                                                 const Limits& limits) const {
  if (estimator_->predicts() && goal.speed == 0) {
    const double most = braking_speed(travel, goal, remaining, vehicle_, period_);
    asked.speed = std::min(asked.speed, std::max(most, limits.min_speed));
  }
  if (manoeuvre_.before_cusp()) asked.speed = manoeuvre_.speed_toward_cusp(asked.speed);
}

/// Trims the steering against its bias, and holds the command within `limits`. `asked` has the
/// magnitude of the speed, and the body's curvature. As a call, it would slow the tick.
[[gnu::always_inline]] inline void Controller::send(Command asked, const Limits& limits) {
  calling_ = PluginKind::vehicle;
  const double trimmed = estimator_->trimmed(asked, limits);
  if (!all_finite(trimmed)) throw NotFinite();
  const Guarded guarded = guard({asked.speed, trimmed}, limits);
  intended_curvature_ = guarded.command.curvature + (asked.curvature - trimmed);
  motion::copy_members(guarded.command, decision_.command);
  decision_.saturated = guarded.saturated;
  decision_.guarded = guarded.changed;
}

/// The last command, without the trim against steering bias.
Command Controller::intended() const {
  return {decision_.command.speed, intended_curvature_, decision_.command.spin_rate};
}

/// m/s that the mission allows here, for any law. A law that plans its speed is already under it.
double Controller::speed_limit(const FieldSample& here) const {
  const MissionSpec& spec = *mission_.spec();
  if (spec.path && spec.path->has_speeds) {
    const Vec2 position = estimator_->estimate().ahead.pose.position;
    const std::span<const Bend> bends = planner_.field().preview(position, here, 0).bends;
    return (bends.empty() ? Bend{} : bends.front()).max_speed;
  }
  // With a field that plans ahead, the law does not see the present waypoint or its speed.
  if (spec.field_plans_ahead) return mission_.goal().max_speed;
  return spec.waypoints[mission_.waypoint()].max_speed.value_or(unlimited);
}

const Limits& Controller::present_limits() {
  const State& state = estimator_->estimate().ahead;
  if (state.wind == Vec2{}) return vehicle_.limits;
  return platform_->limits(state, leg_, decision_.command);
}

/// To the lowest speed, with the steering left where it is. Once the mission has ended, that does
/// not wait for max_acceleration.
void Controller::slow_down() {
  const bool at_once =
      decision_.outcome || !has_mission_ ||
      (decision_.mission_outcome && decision_.mission_outcome != Outcome::cancelled);
  if (decision_.command.speed < 0 || decision_.command.spin_rate != 0) {
    decision_.command =
        at_once ? Command{0, decision_.command.curvature} : manoeuvre_.braked(decision_.command);
    return;
  }
  Limits limits = present_limits();
  if (at_once || must_brake()) limits.min_speed = platform_->final_speed(limits);
  if (!at_once) {
    limits = reachable(limits, decision_.command.speed, period_);
  }
  decision_.command = guard({0, decision_.command.curvature}, limits).command;
}

}  // namespace vfnav::control
