#include "hardware/goal_desk.hpp"

namespace vfnav::hardware {

GoalDesk::GoalDesk(const scenario::Scenario& scenario, control::Controller& controller,
                   Recorder& recorder)
    : controller_(&controller),
      recorder_(&recorder),
      tolerance_(scenario.mission.tolerance),
      next_number_(static_cast<int>(scenario.mission.waypoints.size())),
      is_under_way_(next_number_ > 0) {}

void GoalDesk::offer(std::shared_ptr<const control::MissionSpec> mission) {
  std::erase_if(kept_, [](const auto& kept) { return kept.use_count() == 1; });
  offered_.push(kept_.emplace_back(std::move(mission)));
}

void GoalDesk::before_tick(double time, const Pose& vehicle) {
  for (Forbidden forbidden; forbidden_.pop(forbidden);) {
    if (forbidden.number < planned_number_ || !is_under_way_) continue;
    controller_->cancel();
    note({.kind = GoalEvent::Kind::ended,
          .outcome = Outcome::cancelled,
          .reason = Reason::format("the planned path leaves the geofence at x {:.2f}, y {:.2f}",
                                   forbidden.place.x, forbidden.place.y)},
         time, vehicle);
  }
  offered_.consume_all([&](const std::shared_ptr<const control::MissionSpec>& mission) {
    if (is_under_way_) note({.kind = GoalEvent::Kind::replaced}, time, vehicle);
    waypoint_ = number_ = next_number_++;
    goal_ = mission->waypoints.front().pose;
    if (!controller_->replace_mission(mission)) planned_number_ = number_;
    note({.kind = GoalEvent::Kind::accepted}, time, vehicle);
  });
}

void GoalDesk::after_tick(control::Decision& decision, const Pose& vehicle) {
  if (goal_) decision.waypoint = number_;
  if (goal_ && decision.plan) decision.plan->waypoint = number_;
  waypoint_ = decision.waypoint;
  if (!is_under_way_ || !decision.mission_outcome || decision.outcome) return;
  GoalEvent event{.kind = GoalEvent::Kind::ended,
                  .outcome = *decision.mission_outcome,
                  .approaches = decision.arrival ? decision.arrival->approaches : 1,
                  .reason = Reason(controller_->reason())};
  constexpr double allowance = 1.5;  // as for any arrival that is judged from one measured pose
  if (goal_ && event.outcome == Outcome::arrived &&
      !control::error_from(*goal_, vehicle)
           .within({allowance * tolerance_.position, allowance * tolerance_.heading})) {
    event.outcome = Outcome::missed;
    event.reason =
        Reason("the estimated pose reached it, but the measured pose is outside the tolerance");
  }
  note(event, decision.time, vehicle);
}

void GoalDesk::end_run(Outcome outcome, double time, const Pose& vehicle) {
  if (is_under_way_) note({.kind = GoalEvent::Kind::ended, .outcome = outcome}, time, vehicle);
}

void GoalDesk::note(GoalEvent event, double time, const Pose& vehicle) {
  event.time = time;
  event.number = waypoint_;
  event.goal = goal_;
  event.vehicle = vehicle;
  is_under_way_ = event.kind == GoalEvent::Kind::accepted;
  recorder_->add(event);
}

}  // namespace vfnav::hardware
