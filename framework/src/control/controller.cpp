#include "control/controller.hpp"

#include <fmt/core.h>

#include "control/estimation/estimator.hpp"
#include "control/guards/obstacle_guard.hpp"
#include "control/not_finite.hpp"
#include "control/perception/perception.hpp"
#include "motion/copy_members.hpp"
#include "text/failure.hpp"
#include "text/numbers.hpp"

namespace vfnav::control {
namespace {

std::string reason_for_miss(const Mission& mission) {
  const ProgressChecker& progress = mission.progress();
  const std::string tries =
      progress.approaches() == 1
          ? ""
          : fmt::format(" on {} approaches, the last time", progress.approaches());
  const std::string_view cause =
      mission.stalled()
          ? ", where the vehicle stood still; check what blocks it, and vehicle.response.dead_band"
      : progress.error().within(mission.goal().tolerance)
          ? ", which is too close to the tolerance to confirm arrival, given the pose noise"
          : "";
  return fmt::format("{} was missed{} by {:.3g} m and {:.3g}°{}",
                     mission.spec()->title_of(mission.waypoint()), tries,
                     text::without_noise(progress.error().position),
                     text::without_noise(progress.error().heading / degree), cause);
}

std::shared_ptr<const MissionSpec> or_placeholder(std::shared_ptr<const MissionSpec> mission) {
  if (mission) return mission;
  return std::make_shared<const MissionSpec>(MissionSpec{.waypoints = {Waypoint{}}});
}

/// 1/m in one tick. A planned path begins with the vehicle's curvature, and must be kept to.
double ramp_step(bool has_path, const Limits& limits, double period) {
  constexpr double swing_time = 0.25;  // s from straight to the tightest turn
  return has_path ? unlimited : limits.max_curvature * period / swing_time;
}

Planner::View view_of(const Perception* perception, bool takes_goals) {
  if (perception == nullptr) return {.traces_paths = takes_goals};
  const Surroundings& surroundings = perception->surroundings();
  return {.layer = &perception->layer(),
          .traces_paths = takes_goals || surroundings.is_live(),
          .lidar_range = surroundings.lidar ? surroundings.lidar->range : 0};
}

}  // namespace

Controller::Controller(Settings settings, const std::shared_ptr<const MissionSpec>& mission)
    : period_(settings.period),
      timeout_(settings.timeout),
      vehicle_(std::move(settings.vehicle)),
      signals_(*settings.planner.field, *settings.planner.spare_field, *settings.law),
      sample_monitor_(period_, vehicle_.response),
      law_(std::move(settings.law)),
      law_name_(std::move(settings.law_name)),
      platform_(make_platform(vehicle_.plugin->traits(), settings.platform)),
      estimator_(std::make_unique<Estimator>(std::move(settings.estimator), *platform_)),
      mission_(or_placeholder(mission), settings.period, vehicle_.response),
      manoeuvre_(vehicle_, settings.period),
      perception_(settings.surroundings ? std::make_unique<Perception>(*settings.surroundings)
                                        : nullptr),
      planner_(std::move(settings.planner), view_of(perception_.get(), settings.takes_goals)),
      field_previews_(planner_.field().traits().previews),
      field_has_path_(planner_.field().traits().has_path),
      field_depends_on_time_(planner_.field().traits().depends_on_time),
      field_has_error_(!planner_.field().traits().error_name.empty()),
      geofence_(std::move(settings.geofence)),
      takes_goals_(settings.takes_goals),
      has_mission_(mission != nullptr),
      handover_(ramp_step(field_has_path_, vehicle_.limits, period_)) {
  decision_.activity = activity();
  if (!settings.surroundings || !settings.surroundings->guarded) return;
  const std::optional<LidarSettings>& lidar = settings.surroundings->lidar;
  obstacle_guard_ = std::make_unique<ObstacleGuard>(
      ObstacleGuard::Settings{.period = period_,
                              .vehicle = vehicle_,
                              .body = perception_->snapshot().body(),
                              .can_stop = platform_traits(vehicle_.plugin->traits()).on_wheels,
                              .has_lidar = lidar.has_value(),
                              .obstacle_speed = lidar ? lidar->obstacle_speed : 0});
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
  has_started_ = true;
  mission_.start_from(state.pose);
  if (perception_)
    perception_->update(seen.time, estimator_->estimate().now, estimator_->reckoned());
  if (has_mission_ && !has_ended() && !(perception_ && perception_->awaits_first_scan()))
    request_plan(state);
}

void Controller::add_scan(const Scan& scan) { perception_->add_scan(scan); }

void Controller::replace_map(std::shared_ptr<const map::ObstacleMap> obstacles) {
  perception_->layer().replace_map(std::move(obstacles));
}

std::shared_ptr<const PlannedPath> Controller::planned_path() const { return planner_.path(); }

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
    if (next_mission_) settle_next_mission();
    calling_ = PluginKind::vehicle;
    const Actuation sent =
        vehicle_.plugin->actuation(decision_.command, estimator_->estimate().ahead);
    motion::copy_members(sent, decision_.actuation);
    if (!all_finite(sent.speed, sent.steering, sent.spin_rate)) throw NotFinite();
  } catch (const NotFinite&) {
    end(Outcome::fault, culprit() + " returned a number that is not finite");
  } catch (const BadSample& bad) {
    end(Outcome::fault, culprit() + " " + bad.text);
  } catch (...) {
    end(Outcome::fault, culprit() + " threw: " + text::current_failure());
  }
  if (decision_.outcome == Outcome::fault) {
    decision_.command = command_before;
    decision_.actuation = actuation_before;
    platform_->command_safe_state(decision_);
  }
  estimator_->commanded(decision_.actuation, intended_curvature_);
  decision_.activity = activity();
  return decision_;
}

void Controller::decide(const Observation& seen) {
  if (!all_finite(seen.time, seen.pose.position.x, seen.pose.position.y, seen.pose.heading,
                  seen.speed)) {
    return end(Outcome::fault, "the measured pose or speed is not finite");
  }
  calling_ = PluginKind::vehicle;
  if (!has_started_ && !decision_.outcome) start(seen);
  const Vec2 came_from = estimator_->estimate().now.pose.position;
  const Estimate& estimate = estimator_->update(seen);
  decision_.state = estimate.now;
  decision_.steered = {estimate.ahead.forward.x, estimate.ahead.forward.y};
  const bool at_altitude = !mission_.spec()->has_altitudes || has_ended() || follow_altitude(seen);
  const bool can_see = !perception_ || look_around(estimate);
  if (planner_.ready() && (handover_.is_due(seen.time) || planner_.result().failure))
    collect_plan();
  if (has_ended() || !has_mission_) {
    // A vehicle that has been outside from the start is only refused its missions.
    if (const Vec2 position = estimate.now.pose.position; geofence_ && !decision_.outcome &&
                                                          !geofence_->allows(position, home_) &&
                                                          geofence_->allows(came_from, home_))
      end(Outcome::fault, geofence_->breach_text(position, home_));
    return brake_along_path(estimate);
  }

  if (hold_.is_on() || hold_.waited() > 0)
    hold_.update(estimate.now.pose.position,
                 perception_ ? perception_->surroundings().clearance : 0, period_);
  const Estimate& travel = manoeuvre_.active() ? advance_manoeuvre(estimate) : estimate;
  if (const auto arrival = mission_.update(seen.time, travel, at_altitude)) {
    decision_.arrival = arrival;
    if (plan_is_current()) leg_.goal = mission_.goal();
  }
  decision_.waypoint = mission_.waypoint();
  check_ending();
  if (estimate.now.wind != Vec2{} && !has_ended()) check_leg();
  if (has_ended() || mission_.phase() == Mission::Phase::pausing) return slow_down();
  drive(estimate, travel, can_see);
}

/// Toward the mission's present goal. `travel` is `estimate` in the travel view.
[[gnu::always_inline]] inline void Controller::drive(const Estimate& estimate,
                                                     const Estimate& travel, bool can_see) {
  const bool lacks_plan =
      !plan_is_current() || manoeuvre_.stage() == Manoeuvre::Stage::awaiting_plan;
  if (lacks_plan && can_see && planner_.idle()) request_plan(estimate.ahead);
  // Past a waypoint that it did not stop at, the vehicle keeps to the old field until the new one
  // is ready.
  if (!plan_is_current() && (handover_.is_under_way() ? !handover_.old_plan_serves(decision_.time)
                                                      : last_goal_.speed == 0))
    return wait_for_plan();
  if (manoeuvre_.active() && manoeuvre_.stage() != Manoeuvre::Stage::driving) {
    command_manoeuvre();
  } else {
    follow_field(travel);
  }
  if (perception_) request_review(travel);
}

/// False until the lidar's first scan has come.
bool Controller::look_around(const Estimate& estimate) {
  perception_->update(decision_.time, estimate.now, estimator_->reckoned());
  if (const std::optional<double> age = perception_->stale_for();
      age && decision_.outcome != Outcome::fault) {
    end(Outcome::fault,
        perception_->awaits_first_scan()
            ? fmt::format("no scan has come from the lidar in {:.2f} s; check that it is running",
                          *age)
            : fmt::format("the lidar's newest scan is {:.2f} s old, and the limit is {:g} s; check "
                          "the lidar, its link, its clock and that its ranges are valid",
                          *age, Perception::scan_timeout));
  }
  return !perception_->awaits_first_scan();
}

Activity Controller::activity() const {
  if (has_ended() || !has_mission_) return Activity::idle;
  if (hold_.is_on()) return hold_.paused ? Activity::paused : Activity::waiting;
  return plan_is_current() || mission_.phase() == Mission::Phase::pausing ? Activity::driving
                                                                          : Activity::planning;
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
    end_mission(Outcome::arrived);
  } else if (mission_.phase() == Mission::Phase::missed) {
    end_mission(Outcome::missed, reason_for_miss(mission_));
  } else if (mission_.time_left(decision_.time) <= 1e-9) {
    end_mission(Outcome::completed);
  } else if (hold_.waits() && hold_.waited() >= perception_->surroundings().blocked_timeout) {
    end_mission(Outcome::blocked,
                fmt::format("the path to {} was still blocked after {:g} s at ({:.2f}, {:.2f}): {}",
                            mission_.spec()->title_of(mission_.waypoint()),
                            perception_->surroundings().blocked_timeout, position.x, position.y,
                            hold_.has_no_way ? planner_.why_no_way()
                                             : std::string(obstacle_guard_->hindrance())));
  } else if (const double timeout = mission_.spec()->timeout.value_or(timeout_);
             decision_.time - mission_.start_time() - hold_.held() >= timeout) {
    end_mission(Outcome::timeout,
                fmt::format("{} was not reached within the timeout of {:g} s",
                            mission_.spec()->title_of(mission_.waypoint()), timeout));
  }
}

/// The arguments are the last tick's curvature, with and without the trim against steering bias.
void Controller::avoid_obstacles(double sent_before, double intended_before) {
  const Command asked = intended();
  const Command held =
      obstacle_guard_->restrain(asked, intended_before, decision_.state, perception_->snapshot());
  if (held.speed != asked.speed || held.curvature != asked.curvature ||
      held.spin_rate != asked.spin_rate)
    decision_.guarded = true;
  decision_.command.speed = held.speed;
  decision_.command.spin_rate = held.spin_rate;
  if (held.curvature != asked.curvature) {
    const double trim = sent_before - intended_before;
    decision_.command.curvature =
        held.curvature == intended_before ? sent_before : held.curvature + trim;
    intended_curvature_ = held.curvature;
  }
  // What a lidar shows may move away, so a vehicle that can stand waits for that.
  const bool may_wait = perception_->surroundings().is_live() && !obstacle_guard_->cannot_stand();
  hold_.guard_holds = may_wait && obstacle_guard_->holds();
  if (may_wait || !obstacle_guard_->blocked() || has_ended()) return;
  const Vec2 place = decision_.state.pose.position;
  end(Outcome::fault, fmt::format("an obstacle blocks the vehicle at ({:.2f}, {:.2f}), so the "
                                  "obstacle guard has ended the run",
                                  place.x, place.y));
}

void Controller::end_mission(Outcome outcome, std::string reason) {
  if (!takes_goals_) return end(outcome, std::move(reason));
  if (has_ended()) return;
  planner_.cancel();
  decision_.mission_outcome = outcome;
  reason_ = std::move(reason);
}

void Controller::end(Outcome outcome, std::string reason) {
  const bool fault_comes_later = outcome == Outcome::fault && decision_.outcome != Outcome::fault;
  if (decision_.outcome && !fault_comes_later) return;
  planner_.cancel();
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
