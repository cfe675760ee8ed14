#include "control/planning/reachability.hpp"

#include <fmt/core.h>

#include "map/swept_clearance.hpp"
#include "motion/frames.hpp"
#include "vfnav/field.hpp"

namespace vfnav::control {
namespace {

std::string place(std::string_view name, Vec2 position) {
  return fmt::format("{} at ({:.2f}, {:.2f})", name, position.x, position.y);
}

/// The path may begin just inside the clearance, if the vehicle does: `start_distance` is its own.
void check_path(const map::ObstacleMap& obstacles, const std::vector<LinePoint>& path,
                double start_distance) {
  const auto refuse = [&](const Pose& pose) {
    throw Unreachable(fmt::format("{} {}; move the path, or give waypoints for route to plan",
                                  place("mission.path", pose.position),
                                  obstacles.why_blocked(pose).value_or("meets an obstacle")));
  };
  const Pose first{path.front().position, angle_of(path.front().tangent)};
  if (obstacles.vehicle_distance(first) <
      std::min(start_distance - map::start_slack, obstacles.body().touching_distance())) {
    refuse(first);
  }
  map::SweptClearance sweep(obstacles);
  for (const LinePoint& point : path) {
    sweep.add({point.position, angle_of(point.tangent)});
    if (sweep.contact()) refuse({*sweep.contact(), sweep.contact_heading()});
  }
}

/// Wherever the body goes, a disc within it goes too. So if `disc` finds no way, there is none.
std::optional<std::string> why_cut_off(const map::ObstacleMap& obstacles, map::Disc disc,
                                       const Pose& start, const Pose& goal) {
  // A smaller disc would rule out little, and the search for its regions would take long.
  constexpr double least_share = 0.1;
  const Vec2 from = motion::compose(start, {disc.centre}).position;
  const Vec2 to = motion::compose(goal, {disc.centre}).position;
  disc.radius = std::min(disc.radius, obstacles.exact_distance(from));
  if (disc.radius < least_share * obstacles.clearance() || obstacles.joined(from, to, disc.radius))
    return std::nullopt;
  return fmt::format(
      "cannot be reached from the start: every path to it has a gap narrower than {:g} m, which {}",
      2 * disc.radius,
      disc.radius == obstacles.clearance() ? "is twice vehicle.clearance"
                                           : "is the minimum width that the vehicle needs");
}

}  // namespace

void check_reachable(const MissionSpec& mission, const map::ObstacleMap& obstacles,
                     const std::optional<Pose>& start) {
  const map::Body& body = obstacles.body();
  const double start_distance = start ? obstacles.vehicle_distance(*start) : 0;
  if (start && !body.is_just_inside(start_distance)) {
    if (const auto why = obstacles.why_blocked(*start))
      throw Unreachable(place("the start", start->position) + " " + *why);
  }
  if (mission.path) check_path(obstacles, *mission.path->points, start_distance);
  const map::Disc largest = body.inscribed_disc();
  const map::Disc about_the_pose{.radius = body.inscribed_radius()};
  for (std::size_t index = 0; index < mission.goals().size(); ++index) {
    const Pose& goal = mission.waypoints[index].pose;
    const bool has_heading = mission.waypoints[index].has_heading;
    std::optional<std::string> why = has_heading
                                         ? obstacles.why_blocked(goal)
                                         : obstacles.why_blocked_at_any_heading(goal.position);
    if (!why && start)
      why = why_cut_off(obstacles, has_heading ? largest : about_the_pose, *start, goal);
    if (why) {
      throw Unreachable(place(mission.title_of(index), goal.position) + " " + *why);
    }
  }
}

}  // namespace vfnav::control
