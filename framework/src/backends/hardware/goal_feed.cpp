#include "hardware/goal_feed.hpp"

#include "scenario/live_mission.hpp"

namespace vfnav::hardware {

GoalFeed::GoalFeed(const Services& services, GoalDesk& desk, const MapFeed* maps)
    : Feed(services.scenario->hardware->goals, services),
      desk_(&desk),
      maps_(maps),
      fence_(services.scenario->geofence()) {}

void GoalFeed::take(double now) {
  const LoopView& loop = *services().loop;
  const bool was_driving = loop.is_driving;
  // A flood of goals must not keep the thread from its plans, or from its end. What the desk has no
  // room for stays with the source, so that the newest goal is the one that counts.
  for (int left = 16; left > 0 && desk_->has_room(); --left, now = monotonic_now()) {
    const std::optional<GoalRequest> request = next<GoalSource>(now);
    if (!request) {
      if (was_driving && !obeys_) services().display->tell("goals are accepted from now on");
      obeys_ = was_driving;
      break;
    }
    ++count_;
    const std::string refusal = offer(*request);
    if (refusal.empty()) continue;
    GoalEvent event{.reason = Reason(refusal)};
    if (const std::optional<double> epoch = loop.epoch.get()) event.time = now - *epoch;
    if (request->flaw.empty()) event.goal = request->pose;
    services().recorder->add_refusal(event);
  }
  if (!obeys_)
    describe(fmt::format("listening, {} received; only an armed run drives to goals", count_));
  set_ready();
}

std::string GoalFeed::offer(const GoalRequest& request) {
  constexpr double farthest_unfenced = 1000;  // m; a goal beyond it is a slip, such as UTM's
  const LoopView& loop = *services().loop;
  const scenario::Scenario& scenario = *services().scenario;
  const scenario::Outset outset{
      .pose = loop.motion.pose(),
      .home = loop.placement.home,
      .obstacles = maps_ != nullptr ? maps_->newest() : scenario.obstacles};
  const Vec2 place = request.pose.position;
  if (!obeys_ || !loop.is_driving) return "it came while the vehicle was not armed and ready";
  if (!request.flaw.empty()) return request.flaw;
  if (!std::isfinite(place.x + place.y + request.pose.heading)) return "it is not finite";
  if (fence_ && !fence_->allows(place, outset.home)) return "it lies outside the geofence";
  if (!fence_ && norm(place - outset.pose->position) > farthest_unfenced)
    return fmt::format("it is over {:g} m away, which needs a geofence", farthest_unfenced);
  try {
    scenario::LiveMission mission = scenario::mission_to(request.pose, outset, scenario);
    for (std::string& warning : mission.warnings)
      services().display->tell(std::move(warning), true);
    desk_->offer(std::move(mission.spec));
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

/// No rehearsal has seen this plan. Stopping now is better than a fault at the fence.
void GoalFeed::review(const control::PlannedPath& path, int goal) {
  if (!fence_) return;
  for (const control::PlannedPath::Point& point : path.points) {
    const Vec2 place = point.pose.position;
    if (!fence_->allows(place, services().loop->placement.home)) return desk_->forbid(goal, place);
  }
}

}  // namespace vfnav::hardware
