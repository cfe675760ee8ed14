// When the controller asks for a plan, and what it does with the result.
#include "control/controller.hpp"
#include "control/estimation/estimator.hpp"
#include "control/guards/obstacle_guard.hpp"
#include "control/perception/perception.hpp"
#include "motion/arc.hpp"

namespace vfnav::control {

void Controller::check_leg() {
  Platform::LegCheck check = platform_->check_leg(decision_.state, leg_, mission_.goal());
  if (check.unreachable && mission_.spec()->has_goal())
    return end_mission(Outcome::unreachable, std::move(*check.unreachable));
  if (check.needs_new_plan && planner_.idle() && !mission_.progress().on_final_approach()) {
    request_plan(estimator_->estimate().ahead);
  }
}

void Controller::request_plan(const State& state, Planner::Purpose purpose) {
  if (perception_) reviewed_revision_ = perception_->snapshot().revision();
  requested_attempt_ = mission_.attempt();
  const double lead = handover_.lead(decision_.time);
  const std::optional<State> later = carried_on(state, lead);
  handover_.note_request(decision_.time + period_, later ? lead : 0);
  const Limits limits = estimate().turning.of(vehicle_.limits);
  planner_.request({.mission = mission_.spec(),
                    .number = mission_.leg(),
                    .origin = mission_.origin(),
                    .leg = mission_.leg_from(later.value_or(state), limits),
                    .purpose = purpose,
                    .time = decision_.time,
                    .gear = decision_.gear});
}

/// Where the vehicle will be `lead` s after `state`, if it drives on steadily and may be there.
std::optional<State> Controller::carried_on(State state, double lead) const {
  if (lead == 0 || hold_.is_on()) return std::nullopt;
  const double length = lead * state.speed;
  state.pose = motion::along_arc(state.pose, length, length * state.curvature);
  state.forward = unit_vector(state.pose.heading);
  if (geofence_ && !geofence_->allows(state.pose.position, home_)) return std::nullopt;
  if (!perception_) return state;
  const map::Snapshot& obstacles = perception_->snapshot();
  const double needed = obstacles.body().touching_distance() + std::abs(length);
  return obstacles.vehicle_distance(state.pose, needed) >= needed ? std::optional(state)
                                                                  : std::nullopt;
}

/// After each scan or map, the planner's thread checks the rest of the path against it.
void Controller::request_review(const Estimate& travel) {
  using enum Planner::Purpose;
  if (perception_->snapshot().revision() == reviewed_revision_ || !planner_.idle() ||
      !plan_is_current())
    return;
  const bool keeps_plan = mission_.must_keep_plan(travel) || hold_.paused;
  request_plan(estimate().ahead, obstacle_guard_ && hold_.guard_holds && obstacle_guard_->is_stuck()
                                     ? held_review
                                     : (keeps_plan ? final_review : review));
}

void Controller::collect_plan() {
  const Planner::Result& result = planner_.result();
  const Series series(result.leg);
  const bool current = !has_ended() && requested_attempt_ == mission_.attempt() &&
                       (!result.has_plan || mission_.leg() < result.number + series.count);
  if (result.failure && result.failure->outcome == Outcome::fault) {
    end(Outcome::fault, result.failure->reason);
  } else if (result.failure && current) {
    end_mission(result.failure->outcome, result.failure->reason);
  } else if (current) {
    hold_.has_no_way = result.has_no_way;
    if (result.has_plan) adopt_plan(result, series);
  }
  planner_.finish(decision_.plan.has_value());
}

void Controller::adopt_plan(const Planner::Result& result, const Series& series) {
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
  handover_.finish(decision_.time);
  decision_.field.progress = result.segments.empty() ? 0 : result.segments.front().progress;
  decision_.plan = Plan{.leg = result.number,
                        .waypoint = mission_.spec()->waypoint_of(result.number),
                        .start = leg_.start,
                        .reference_curvature = result.reference_curvature,
                        .remaining = leg_.line.remaining,
                        .planning_time = result.planning_time};
}

/// The steering has turned out too weak for the planned path, which a new plan would not repeat.
bool Controller::plan_is_too_tight(const TurningShare& turning) const {
  if (turning.curvature == 1 || mission_.spec()->path) return false;
  constexpr double usable = 0.95;  // of the limit: the rest is the least that feedback needs
  const double limit = turning.curvature * vehicle_.limits.max_curvature;
  return plan_curvature_ > usable * limit && limit < 0.97 * leg_.limits.max_curvature;
}

}  // namespace vfnav::control
