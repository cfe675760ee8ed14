#include "control/controller.hpp"

#include <fmt/core.h>

#include "control/guard.hpp"
#include "geo/wind_triangle.hpp"

namespace vfnav::control {
namespace {

/// NaN and infinity both survive a sum.
template <class... Numbers>
bool all_finite(Numbers... numbers) {
  return std::isfinite((numbers + ...));
}

struct NotFinite {};

}  // namespace

Controller::Controller(const scenario::Setup& setup)
    : setup_(&setup),
      estimator_(setup),
      mission_(setup.mission, 1 / setup.rate),
      climb_(setup),
      planner_(setup),
      law_(setup.make_law(planner_.field())) {
  if (setup.site) obstacle_guard_.emplace(setup);
}

void Controller::prepare(const Observation& seen) {
  if (seen.speed > 0) decision_.command.speed = std::min(seen.speed, setup_->limits.max_speed);
  request_plan(estimator_.update(seen).ahead);
  plan();
}

const Decision& Controller::update(const Observation& seen) noexcept {
  decision_.time = seen.time;
  decision_.saturated = false;
  decision_.guarded = false;
  decision_.arrival.reset();
  decision_.plan.reset();
  try {
    const double sent_before = decision_.command.curvature;
    const double intended_before = intended_curvature_;
    decide(seen);
    if (obstacle_guard_ && !decision_.outcome) mind_obstacles(sent_before, intended_before);
    calling_ = "vehicle";
    decision_.actuation =
        setup_->vehicle->actuation(decision_.command, estimator_.estimate().ahead);
    if (!all_finite(decision_.actuation.speed, decision_.actuation.steering)) throw NotFinite();
  } catch (const NotFinite&) {
    end(Outcome::fault, culprit() + " returned a number that is not finite");
  } catch (...) {
    end(Outcome::fault, culprit() + " threw: " + plugins::current_failure());
  }
  if (decision_.outcome == Outcome::fault) {
    // No plugin is trusted now. A ground vehicle stops; an aircraft flies on, wings level.
    decision_.command = {.speed = setup_->vehicle_traits.airborne ? setup_->limits.min_speed : 0};
    decision_.actuation = {.speed = decision_.command.speed};
  }
  estimator_.commanded(decision_.actuation, intended_curvature_);
  return decision_;
}

void Controller::decide(const Observation& seen) {
  if (!all_finite(seen.time, seen.pose.position.x, seen.pose.position.y, seen.pose.heading,
                  seen.speed)) {
    return end(Outcome::fault, "the measured pose or speed is not finite");
  }
  calling_ = "vehicle";
  const Estimate& estimate = estimator_.update(seen);
  decision_.state = estimate.now;
  decision_.steered = estimate.ahead.forward;
  if (setup_->mission.has_altitudes && !decision_.outcome) follow_altitude(seen);
  if (decision_.outcome) return hold();

  if (planner_.ready()) collect_plan();
  decision_.arrival = mission_.update(seen.time, estimate);
  decision_.waypoint = mission_.waypoint();
  if (mission_.phase() == Mission::Phase::finished) {
    end(Outcome::arrived);
  } else if (mission_.phase() == Mission::Phase::missed) {
    end_as_missed();
  } else if (seen.time >= setup_->timeout) {
    end(Outcome::timeout, fmt::format("waypoint {} was not reached within the timeout of {:g} s",
                                      mission_.waypoint(), setup_->timeout));
  }
  if (setup_->vehicle_traits.airborne && !decision_.outcome) watch_wind();
  if (decision_.outcome || mission_.phase() == Mission::Phase::pausing) return hold();

  const bool planned = planned_attempt_ == mission_.attempt();
  if (!planned && planner_.idle()) request_plan(estimate.ahead);
  // Past a waypoint that it did not stop at, the vehicle keeps to the old field until the new one
  // is ready.
  return planned || leg_.goal.speed > 0 ? follow_field() : hold();
}

void Controller::follow_altitude(const Observation& seen) {
  if (!seen.altitude || !std::isfinite(*seen.altitude)) {
    return end(Outcome::fault, "the waypoints have altitudes, but no altitude is measured");
  }
  decision_.altitude = climb_.update(seen.time, *seen.altitude, mission_.waypoint());
  mission_.set_level(climb_.is_level_with(mission_.waypoint(), *seen.altitude));
}

void Controller::request_plan(const State& state) {
  requested_attempt_ = mission_.attempt();
  Leg leg = setup_->leg(mission_.waypoint(), state, mission_.path_remaining());
  // After one loop of an open line, its nearest point is its end.
  if (!mission_.on_first_leg()) leg.line.join_nearest = false;
  planner_.request(leg);
}

void Controller::collect_plan() {
  const Planner::Result& result = planner_.result();
  const bool current = requested_attempt_ == mission_.attempt();
  if (result.failure && (current || result.failure == Outcome::fault)) {
    end(*result.failure, result.reason);
  } else if (current) {
    leg_ = result.leg;
    turn_radius_ = 1 / leg_.limits.curvature_at(leg_.goal.speed);
    planned_attempt_ = requested_attempt_;
    decision_.field.progress = 0;
    decision_.plan =
        Plan{mission_.waypoint(), leg_.start, result.reference_curvature, leg_.line.remaining};
  }
  planner_.finish(decision_.plan.has_value());
}

void Controller::watch_wind() {
  const State& state = estimator_.estimate().ahead;
  if (auto reason = geo::wind_forbids(decision_.state, mission_.goal(), setup_->limits)) {
    return end(Outcome::unreachable, std::move(*reason));
  }
  const double tightest = setup_->leg(mission_.waypoint(), state).limits.max_curvature;
  const bool outgrown = tightest < 0.9 * leg_.limits.max_curvature;
  if (outgrown && planner_.idle() && !mission_.approaches().closing_in()) request_plan(state);
}

void Controller::end_as_missed() {
  const Approaches& approaches = mission_.approaches();
  const std::string tries =
      approaches.count() == 1 ? ""
                              : fmt::format(" on {} approaches, the last time", approaches.count());
  end(Outcome::missed,
      fmt::format("waypoint {} was missed{} by {:.3g} m and {:.3g}°{}", mission_.waypoint(), tries,
                  approaches.error().position, approaches.error().heading / degree,
                  approaches.error().within(mission_.goal().tolerance)
                      ? ", too near the tolerance to be sure of, given the noise"
                      : ""));
}

void Controller::follow_field() {
  const Estimate& estimate = estimator_.estimate();
  const State& state = estimate.ahead;
  const bool planned = planned_attempt_ == mission_.attempt();
  const Limits allowed = limits_now();

  calling_ = "field";
  const Field& field = planner_.field();
  const FieldSample here = field.sample(state.pose.position, decision_.field.progress);
  if (!all_finite(here.direction.x, here.direction.y, here.along, here.across)) throw NotFinite();
  decision_.field = here;
  if (planned) mission_.watch_approach(estimate.now, here.remaining, turn_radius_);
  if (planner_.idle() && field.needs_new_plan(state, here) && !mission_.keeps_course(estimate)) {
    request_plan(state);
  }

  calling_ = "law";
  Command asked = law_->command({.state = state,
                                 .field = here,
                                 .goal = leg_.goal,
                                 .limits = allowed,
                                 .time_under_way = decision_.time - mission_.set_off_time(),
                                 .previous = {decision_.command.speed, intended_curvature_},
                                 .source = &field});
  if (!all_finite(asked.speed, asked.curvature)) throw NotFinite();
  const Limits limits = reachable(allowed, decision_.command.speed, 1 / setup_->rate);
  if (mission_.phase() == Mission::Phase::stopping) {
    asked.speed = limits.min_speed;
  } else if (estimator_.predicts() && leg_.goal.speed == 0) {
    const double most = braking_speed(estimate, leg_.goal, here.remaining, *setup_);
    asked.speed = std::min(asked.speed, std::max(most, limits.min_speed));
  }

  calling_ = "vehicle";
  const double trimmed = estimator_.trimmed(asked, limits);
  if (!all_finite(trimmed)) throw NotFinite();
  const Guarded guarded = guard({asked.speed, trimmed}, limits);
  intended_curvature_ = guarded.command.curvature + (asked.curvature - trimmed);
  decision_.command = guarded.command;
  decision_.saturated = guarded.saturated;
  decision_.guarded = guarded.changed;
}

/// An aircraft's are those of its present course, so that the guard holds the bank itself.
Limits Controller::limits_now() const {
  const State& state = estimator_.estimate().ahead;
  const Limits& stated = setup_->limits;
  if (state.wind == Vec2{}) return stated;

  // The range of airspeeds narrows no faster than the command can follow.
  const double wind = norm(state.wind);
  const double step = stated.max_acceleration / setup_->rate / 2;
  const double slowest =
      std::min(geo::least_airspeed(stated, wind), decision_.command.speed + step);
  Limits limits = geo::limits_on_course(geo::no_slower_than(slowest, stated), state);
  constexpr double calm = 0.5;  // m/s; noise alone gives an estimate below this
  if (wind < calm) return limits;
  // A change of airspeed would turn the course, so the whole leg is flown at its goal's.
  const double fastest = std::max(leg_.goal.speed, decision_.command.speed - step);
  limits.max_speed = std::clamp(fastest, limits.min_speed, limits.max_speed);
  return limits;
}

/// As slowly as the vehicle can go, with the steering left where it is. Once the run has ended, the
/// stop does not wait for max_acceleration.
void Controller::hold() {
  const Limits limits = decision_.outcome
                            ? limits_now()
                            : reachable(limits_now(), decision_.command.speed, 1 / setup_->rate);
  decision_.command = guard({0, decision_.command.curvature}, limits).command;
}

/// The arguments are the last tick's curvature, with and without the trim against steering bias.
void Controller::mind_obstacles(double sent_before, double intended_before) {
  const Command asked{decision_.command.speed, intended_curvature_};
  const Command held = obstacle_guard_->restrain(asked, intended_before, decision_.state);
  if (held.speed != asked.speed || held.curvature != asked.curvature) decision_.guarded = true;
  decision_.command.speed = held.speed;
  if (held.curvature != asked.curvature) {
    decision_.command.curvature = sent_before;
    intended_curvature_ = intended_before;
  }
  if (!obstacle_guard_->barred()) return;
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

std::string Controller::culprit() const {
  if (calling_ == Field::kind) return fmt::format("field '{}'", setup_->field.name());
  if (calling_ == Law::kind) return fmt::format("law '{}'", setup_->law.name());
  return "the vehicle plugin";
}

}  // namespace vfnav::control
