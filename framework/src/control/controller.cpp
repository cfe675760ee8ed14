#include "control/controller.hpp"

#include <fmt/core.h>

#include "control/copy_members.hpp"
#include "control/estimation/estimator.hpp"
#include "control/guards/braking_guard.hpp"
#include "control/guards/limit_guard.hpp"
#include "text/failure.hpp"

namespace vfnav::control {
namespace {

/// NaN and infinity both survive a sum.
template <class... Numbers>
bool all_finite(Numbers... numbers) {
  return std::isfinite((numbers + ...));
}

struct NotFinite {};

std::string reason_for_miss(const Mission& mission) {
  const ProgressChecker& progress = mission.progress();
  const std::string tries =
      progress.approaches() == 1
          ? ""
          : fmt::format(" on {} approaches, the last time", progress.approaches());
  const std::string_view cause =
      mission.stalled()
          ? ", where the vehicle stood still; check what holds it, and vehicle.response.dead_band"
      : progress.error().within(mission.goal().tolerance)
          ? ", too near the tolerance to be sure of, given the noise"
          : "";
  return fmt::format("waypoint {} was missed{} by {:.3g} m and {:.3g}°{}", mission.waypoint(),
                     tries, progress.error().position, progress.error().heading / degree, cause);
}

}  // namespace

Controller::Controller(Settings settings, std::shared_ptr<const MissionSpec> mission)
    : period_(settings.period),
      timeout_(settings.timeout),
      vehicle_(std::move(settings.vehicle)),
      law_(std::move(settings.law)),
      law_name_(std::move(settings.law_name)),
      platform_(make_platform(vehicle_.plugin->traits(), settings.platform)),
      estimator_(std::make_unique<Estimator>(std::move(settings.estimator), *platform_)),
      mission_(std::move(mission), settings.period, vehicle_.response),
      manoeuvre_(vehicle_, settings.period),
      planner_(std::move(settings.planner)),
      field_previews_(planner_.field().traits().previews),
      geofence_(std::move(settings.geofence)) {
  if (settings.obstacle_guard) obstacle_guard_.emplace(std::move(*settings.obstacle_guard));
}

Controller::~Controller() = default;

void Controller::prepare(const Observation& seen) {
  start(seen);
  plan();
}

/// For the first observation. The vehicle is taken to have been commanded the speed that it has.
void Controller::start(const Observation& seen) {
  const Limits& limits = vehicle_.limits;
  if (std::isfinite(seen.speed))
    decision_.command.speed =
        std::clamp(seen.speed, 0 - limits.max_reverse_speed, limits.max_speed);
  const State& state = estimator_->update(seen).ahead;
  home_ = state.pose.position;
  mission_.start_from(state.pose);
  request_plan(state);
}

const Decision& Controller::update(const Observation& seen) noexcept {
  decision_.time = seen.time;
  decision_.saturated = false;
  decision_.guarded = false;
  decision_.arrival.reset();
  decision_.plan.reset();
  const Command command_before = decision_.command;
  const Actuation actuation_before = decision_.actuation;
  try {
    const double intended_before = intended_curvature_;
    decide(seen);
    if (obstacle_guard_ && !decision_.outcome)
      avoid_obstacles(command_before.curvature, intended_before);
    calling_ = PluginKind::vehicle;
    const Actuation sent =
        vehicle_.plugin->actuation(decision_.command, estimator_->estimate().ahead);
    copy_members(sent, decision_.actuation);
    if (!all_finite(sent.speed, sent.steering, sent.spin_rate)) throw NotFinite();
  } catch (const NotFinite&) {
    end(Outcome::fault, culprit() + " returned a number that is not finite");
  } catch (...) {
    end(Outcome::fault, culprit() + " threw: " + text::current_failure());
  }
  if (decision_.outcome == Outcome::fault) {
    decision_.command = command_before;
    decision_.actuation = actuation_before;
    platform_->command_safe_state(decision_);
  }
  estimator_->commanded(decision_.actuation, intended_curvature_);
  return decision_;
}

void Controller::decide(const Observation& seen) {
  if (!all_finite(seen.time, seen.pose.position.x, seen.pose.position.y, seen.pose.heading,
                  seen.speed)) {
    return end(Outcome::fault, "the measured pose or speed is not finite");
  }
  calling_ = PluginKind::vehicle;
  if (requested_attempt_ < 0 && !decision_.outcome) start(seen);
  const Estimate& estimate = estimator_->update(seen);
  decision_.state = estimate.now;
  decision_.steered = {estimate.ahead.forward.x, estimate.ahead.forward.y};
  const bool at_altitude =
      !mission_.spec()->has_altitudes || decision_.outcome || follow_altitude(seen);
  if (decision_.outcome) return slow_down();

  if (planner_.ready()) collect_plan();
  const Estimate& travel = manoeuvre_.active() ? advance_manoeuvre(estimate) : estimate;
  if (const auto arrival = mission_.update(seen.time, travel, at_altitude)) {
    decision_.arrival = arrival;
    if (plan_is_current()) leg_.goal = mission_.goal();
  }
  decision_.waypoint = mission_.waypoint();
  check_ending();
  if (estimate.now.wind != Vec2{} && !decision_.outcome) check_leg();
  if (decision_.outcome || mission_.phase() == Mission::Phase::pausing) return slow_down();

  const bool lacks_plan =
      !plan_is_current() || manoeuvre_.stage() == Manoeuvre::Stage::awaiting_plan;
  if (lacks_plan && planner_.idle()) request_plan(estimate.ahead);
  // Past a waypoint that it did not stop at, the vehicle keeps to the old field until the new one
  // is ready.
  if (!plan_is_current() && last_goal_.speed == 0) return wait_for_plan();
  if (manoeuvre_.active() && manoeuvre_.stage() != Manoeuvre::Stage::driving)
    return command_manoeuvre();
  follow_field(travel);
}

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
  const Command asked = manoeuvre_.command(estimator_->estimate(), intended());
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
  if (!handed_over || decision_.time > longest_first_plan) return slow_down();
  decision_.command = guard(decision_.command, present_limits()).command;
}

/// True if the vehicle is at the present waypoint's altitude.
bool Controller::follow_altitude(const Observation& seen) {
  if (!seen.altitude || !std::isfinite(*seen.altitude)) {
    end(Outcome::fault, "the waypoints have altitudes, but no altitude is measured");
    return false;
  }
  const MissionSpec& spec = *mission_.spec();
  const std::optional<double> wanted = spec.waypoints[mission_.waypoint()].altitude;
  decision_.altitude = platform_->command_altitude(seen.time, *seen.altitude, wanted);
  return !wanted || std::abs(*seen.altitude - *wanted) <= spec.altitude_tolerance;
}

void Controller::check_ending() {
  const Vec2 position = decision_.state.pose.position;
  if (geofence_ && !decision_.outcome && !geofence_->allows(position, home_)) {
    end(Outcome::fault, geofence_->breach_text(position, home_));
  } else if (mission_.phase() == Mission::Phase::finished) {
    end(Outcome::arrived);
  } else if (mission_.phase() == Mission::Phase::missed) {
    end(Outcome::missed, reason_for_miss(mission_));
  } else if (decision_.time - mission_.start_time() >= timeout_) {
    end(Outcome::timeout, fmt::format("waypoint {} was not reached within the timeout of {:g} s",
                                      mission_.waypoint(), timeout_));
  }
}

void Controller::check_leg() {
  Platform::LegCheck check = platform_->check_leg(decision_.state, leg_, mission_.goal());
  if (check.unreachable) return end(Outcome::unreachable, std::move(*check.unreachable));
  if (check.needs_new_plan && planner_.idle() && !mission_.progress().on_final_approach()) {
    request_plan(estimator_->estimate().ahead);
  }
}

void Controller::request_plan(const State& state) {
  requested_attempt_ = mission_.attempt();
  planner_.request({.mission = mission_.spec(),
                    .number = mission_.leg(),
                    .origin = mission_.origin(),
                    .leg = mission_.leg_from(state, estimate().turning.of(vehicle_.limits))});
}

void Controller::collect_plan() {
  const Planner::Result& result = planner_.result();
  const Series series(result.leg);
  const bool current = requested_attempt_ == mission_.attempt() &&
                       (result.failure || mission_.leg() < result.number + series.count);
  if (result.failure && (current || result.failure->outcome == Outcome::fault)) {
    end(result.failure->outcome, result.failure->reason);
  } else if (current) {
    leg_ = result.leg;
    last_goal_ = series.last;
    plan_curvature_ = result.reference_curvature;
    mission_.adopt_plan(result.number, series);
    manoeuvre_.adopt(result.segments, leg_.start, estimator_->estimate(), decision_.command);
    if (plan_is_current() && manoeuvre_.part() != PlanPart::last_segment)
      mission_.note_new_manoeuvre();
    mission_.follow_manoeuvre(manoeuvre_.in_reverse(), manoeuvre_.part());
    decision_.gear = manoeuvre_.gear();
    planned_attempt_ = requested_attempt_;
    decision_.field.progress = result.segments.empty() ? 0 : result.segments.front().progress;
    decision_.plan = Plan{.leg = result.number,
                          .waypoint = mission_.spec()->waypoint_of(result.number),
                          .start = leg_.start,
                          .reference_curvature = result.reference_curvature,
                          .remaining = leg_.line.remaining,
                          .planning_time = result.planning_time};
  }
  planner_.finish(decision_.plan.has_value());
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
  const FieldSample here = field.sample(state.pose.position, decision_.field.progress);
  if (!all_finite(here.direction.x, here.direction.y, here.along, here.across)) throw NotFinite();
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
  }
  if (plan_is_current()) mission_.track_progress(travel.now, here);
  if (manoeuvre_.stage() == Manoeuvre::Stage::stopping) return command_manoeuvre();
  if (planner_.idle() &&
      (mission_.needs_longer_plan(state) || field.needs_new_plan(state, here) ||
       plan_is_too_tight(travel.turning)) &&
      !mission_.must_keep_plan(travel)) {
    request_plan(estimator_->estimate().ahead);
  }

  if (const double limit = speed_limit(here); limit < allowed.max_speed) {
    const double slowest = reachable(allowed, previous.speed, period_).min_speed;
    allowed.max_speed = std::max(limit, slowest);
  }

  calling_ = PluginKind::law;
  const double departure = std::max(mission_.departure_time(), manoeuvre_.departure_time());
  std::optional<Limits> weakened;
  if (!travel.turning.is_whole()) weakened = travel.turning.of(allowed);
  Command asked;
  copy_members(law_->command({.state = state,
                              .field = here,
                              .goal = *goal,
                              .limits = weakened ? *weakened : allowed,
                              .time_under_way = decision_.time - departure,
                              .previous = previous,
                              .source = &field}),
               asked);
  if (!all_finite(asked.speed, asked.curvature)) throw NotFinite();
  Limits limits = reachable(allowed, previous.speed, period_);
  if (mission_.phase() == Mission::Phase::stopping) {
    // Within the dead band there is nothing to ramp down, and a VESC would raise the command again.
    if (previous.speed <= travel.slowest_speed) limits.min_speed = allowed.min_speed;
    asked.speed = limits.min_speed;
  } else {
    fit_speed_to_stop(travel, *goal, remaining, asked, limits);
    // A dead band that is only guessed never overrules a speed limit.
    leave_dead_band(std::min(travel.slowest_speed, allowed.max_speed), asked, limits);
  }

  if (in_reverse) asked.curvature = 0 - asked.curvature;
  send(asked, limits);
  if (in_reverse) decision_.command.speed = 0 - decision_.command.speed;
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
  copy_members(guarded.command, decision_.command);
  decision_.saturated = guarded.saturated;
  decision_.guarded = guarded.changed;
}

/// The steering has turned out too weak for the planned path, which a new plan would not repeat.
bool Controller::plan_is_too_tight(const TurningShare& turning) const {
  if (turning.curvature == 1 || mission_.spec()->path) return false;
  constexpr double usable = 0.95;  // of the limit: the rest is the least that feedback needs
  const double limit = turning.curvature * vehicle_.limits.max_curvature;
  return plan_curvature_ > usable * limit && limit < 0.97 * leg_.limits.max_curvature;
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

/// To the lowest speed, with the steering left where it is. Once the run has ended, that does not
/// wait for max_acceleration.
void Controller::slow_down() {
  if (decision_.command.speed < 0 || decision_.command.spin_rate != 0) {
    decision_.command = decision_.outcome ? Command{0, decision_.command.curvature}
                                          : manoeuvre_.braked(decision_.command);
    return;
  }
  Limits limits = present_limits();
  if (decision_.outcome) {
    limits.min_speed = platform_->final_speed(limits);
  } else {
    limits = reachable(limits, decision_.command.speed, period_);
  }
  decision_.command = guard({0, decision_.command.curvature}, limits).command;
}

/// The arguments are the last tick's curvature, with and without the trim against steering bias.
void Controller::avoid_obstacles(double sent_before, double intended_before) {
  const Command asked = intended();
  const Command held = obstacle_guard_->restrain(asked, intended_before, decision_.state);
  if (held.speed != asked.speed || held.curvature != asked.curvature ||
      held.spin_rate != asked.spin_rate)
    decision_.guarded = true;
  decision_.command.speed = held.speed;
  decision_.command.spin_rate = held.spin_rate;
  if (held.curvature != asked.curvature) {
    decision_.command.curvature = sent_before;
    intended_curvature_ = intended_before;
  }
  if (!obstacle_guard_->blocked()) return;
  const Vec2 place = decision_.state.pose.position;
  end(Outcome::fault,
      fmt::format("an obstacle bars the way at ({:.2f}, {:.2f}), so the guard has ended the run",
                  place.x, place.y));
}

void Controller::end(Outcome outcome, std::string reason) {
  const bool fault_comes_later = outcome == Outcome::fault && decision_.outcome != Outcome::fault;
  if (decision_.outcome && !fault_comes_later) return;
  decision_.outcome = outcome;
  reason_ = std::move(reason);
}

const Estimate& Controller::estimate() const { return estimator_->estimate(); }
const Calibration& Controller::calibration() const { return estimator_->calibration(); }

std::string Controller::culprit() const {
  if (calling_ == PluginKind::field) return fmt::format("field '{}'", planner_.field_name());
  if (calling_ == PluginKind::law) return fmt::format("law '{}'", law_name_);
  return "the vehicle plugin";
}

}  // namespace vfnav::control
