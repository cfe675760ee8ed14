// How a new mission takes the place of the present one, at once or after a wait.
#include "control/controller.hpp"
#include "control/mission/goal_shift.hpp"
#include "control/perception/perception.hpp"

namespace vfnav::control {

bool Controller::replace_mission(std::shared_ptr<const MissionSpec> mission) {
  if (decision_.outcome) return false;
  const std::optional<PoseError> shift = goal_shift(*mission_.spec(), *mission);
  if (has_mission_ && !has_ended() && shift && shift->within({0, 0})) {
    next_mission_.reset();
    return true;
  }
  next_mission_ = std::move(mission);
  if (next_mission_may_wait()) return true;
  begin_next_mission();
  return false;
}

bool Controller::next_mission_may_wait() const {
  if (!field_has_path_ || !has_mission_ || has_ended()) return false;
  const std::optional<PoseError> shift = goal_shift(*mission_.spec(), *next_mission_);
  if (!shift) return false;
  if (!plan_is_current() || hold_.waits()) return shift->within(mission_.goal().tolerance);
  const Vec2 goal = mission_.goal().pose.position;
  // A wall may stand between the two goals.
  if (perception_ && shift->position >= perception_->snapshot().distance(goal)) return false;
  const State& state = decision_.state;
  return shift_may_wait(*shift, mission_.goal(), state.pose.position, leg_.start.pose.position,
                        1 / vehicle_.limits.curvature_at(std::abs(state.speed)));
}

/// For the end of a mission. The same end holds for a goal that waits within its tolerance, unless
/// the vehicle has stopped outside the tolerance of that one.
bool Controller::ending_holds_for_next() const {
  const Goal& goal = mission_.goal();
  const std::optional<PoseError> shift = goal_shift(*mission_.spec(), *next_mission_);
  if (!shift || !shift->within(goal.tolerance)) return false;
  return decision_.mission_outcome != Outcome::arrived || goal.speed > 0 ||
         error_from(next_mission_->waypoints.front().pose, decision_.state.pose)
             .within(goal.tolerance);
}

void Controller::settle_next_mission() {
  if (decision_.outcome || (has_ended() && ending_holds_for_next())) return next_mission_.reset();
  if (!next_mission_may_wait()) begin_next_mission();
}

void Controller::begin_next_mission() {
  planner_.cancel();
  const bool on_path = planned_attempt_ >= 0 &&
                       decision_.mission_outcome.value_or(Outcome::cancelled) == Outcome::cancelled;
  handover_.begin(decision_.time, on_path && decision_.command.speed != 0);
  mission_.replace(std::move(next_mission_), decision_.time, decision_.state);
  decision_.arrival.reset();
  has_mission_ = true;
  decision_.mission_outcome.reset();
  reason_.clear();
  hold_.restart();
  decision_.activity = activity();
}

void Controller::cancel() {
  next_mission_.reset();
  if (has_mission_) end_mission(Outcome::cancelled);
  decision_.activity = activity();
}

}  // namespace vfnav::control
