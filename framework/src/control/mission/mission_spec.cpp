#include "control/mission/mission_spec.hpp"

#include <algorithm>
#include <utility>

#include "control/mission/headings.hpp"
#include "control/platform/wind_limits.hpp"

namespace vfnav::control {
namespace {

/// cos(φ / 2), for the angle φ by which the straight legs turn at the end of `leg`.
double half_turn_cosine(const MissionSpec& mission, std::int64_t leg, const Pose& origin) {
  constexpr int most_repeats = 8;  // of one point in a row; this bounds the time in the tick
  const Vec2 corner = mission.end_of(leg).pose.position;
  const auto direction_to_neighbour = [&](int step) -> std::optional<Vec2> {
    for (int count = 1; count <= most_repeats; ++count) {
      const std::int64_t other = leg + std::int64_t{step} * count;
      if (other < -1 || other >= mission.legs()) break;
      const Vec2 offset = (other < 0 ? origin : mission.end_of(other).pose).position - corner;
      if (norm(offset) > mission.tolerance.position) return offset / norm(offset);
    }
    return std::nullopt;
  };
  const std::optional<Vec2> back = direction_to_neighbour(-1);
  const std::optional<Vec2> onward = direction_to_neighbour(+1);
  return back && onward ? norm(*onward - *back) / 2 : 1;
}

}  // namespace

std::string MissionSpec::title_of(std::size_t waypoint) const {
  const bool named = waypoint < waypoints.size() && !waypoints[waypoint].name.empty();
  return "waypoint " + (named ? "'" + waypoints[waypoint].name + "'" : std::to_string(waypoint));
}

Goal MissionSpec::goal(std::int64_t leg, const Pose& origin) const {
  const auto index = static_cast<std::size_t>(waypoint_of(leg));
  const Waypoint& waypoint = waypoints[index];
  Goal goal{.pose = waypoint.pose,
            .speed = waypoint.speed,
            .tolerance = {waypoint.radius.value_or(tolerance.position),
                          is_place(waypoint) ? pi : tolerance.heading},
            .max_speed = waypoint.max_speed.value_or(unlimited)};
  if (duration && !path) goal.pose = origin;
  if (leg > 0 && !path && waypoint.speed > 0 && end_of(leg - 1).speed > 0) {
    goal.max_speed = std::min(goal.max_speed, std::max(waypoint.speed, end_of(leg - 1).speed));
  }
  if (index < headings_from_start && !waypoint.has_heading) {
    const Vec2 step = waypoints.front().pose.position - origin.position;
    const Vec2 entry = norm(step) > tolerance.position ? step / norm(step) : Vec2{};
    goal.pose.heading = heading_between(entry, first_exit, origin.heading);
  }
  return goal;
}

std::optional<Tolerance> MissionSpec::passing_tolerance(std::int64_t leg, const Pose& origin,
                                                        double turn_radius) const {
  const Waypoint& waypoint = end_of(leg);
  if (!field_plans_ahead || path || waypoint.speed == 0 || waypoint.radius ||
      position_tolerance_stated) {
    return std::nullopt;
  }
  // An arc of radius r that rounds a corner passes it at r (1 / cos(φ / 2) - 1). A route's arcs are
  // about 1.3 turning radii, and the rest is a margin. Near a reversal the arc would begin far too
  // early, so there the vehicle drives up to the corner and swings round.
  constexpr double arc_radii = 1.75;
  constexpr double most_radii = 3;
  constexpr double reversal_cosine = 0.17;  // of half of 160°
  const double cosine = is_place(waypoint) ? half_turn_cosine(*this, leg, origin) : 1;
  const double rounding = cosine < reversal_cosine ? 0 : arc_radii * (1 / cosine - 1);
  // A pose that is passed at quite another heading is only on the way round to it.
  constexpr double roughly_its_heading = 20 * degree;
  const double heading = heading_tolerance_stated
                             ? tolerance.heading
                             : std::max(tolerance.heading, roughly_its_heading);
  return Tolerance{
      std::max(tolerance.position, turn_radius * std::clamp(rounding, 1.0, most_radii)),
      is_place(waypoint) ? pi : heading};
}

Leg MissionSpec::leg(std::int64_t number, const Pose& origin, const State& start,
                     const Limits& limits, std::optional<double> remaining) const {
  Line line;
  if (path) {
    line = {.points = *path->points,
            .laps = path->closed ? laps() : 0,
            // After one loop of an open path, its nearest point is its end.
            .join_nearest = path->join_nearest && number == 0,
            .remaining = remaining};
  }
  return in_wind({.start = start, .goal = goal(number, origin), .limits = limits, .line = line});
}

void MissionSpec::look_ahead(Leg& leg, std::int64_t number, const Pose& origin,
                             std::vector<Goal>& onward) const {
  if (!field_plans_ahead || path) return;
  // Half of what is shown is driven before the next plan, and the other half shapes that part. Past
  // a stop, only enough is shown to choose the heading there.
  constexpr double radii_ahead = 24;
  constexpr std::size_t least_goals = 6;
  constexpr double radii_past_a_stop = 6;
  constexpr std::size_t most_goals = 2000;  // bounds the time of one plan

  onward.clear();
  const double radius = 1 / leg.limits.curvature_at(leg.goal.speed);
  double wanted = radii_ahead * radius;
  bool stopped = false;
  for (Goal last = leg.goal; number + 1 + std::ssize(onward) < legs();) {
    const std::int64_t next_leg = number + 1 + std::ssize(onward);
    if (last.speed == 0 && last.tolerance.heading < pi) break;      // nothing after it matters
    if (waypoint_of(next_leg) == waypoint_of(next_leg - 1)) break;  // each loop is planned anew
    if (last.speed == 0 && !std::exchange(stopped, true)) wanted = radii_past_a_stop * radius;
    const bool enough = wanted <= 0 && (stopped || onward.size() + 1 >= least_goals);
    if (enough || onward.size() == most_goals) break;
    Goal& next = onward.emplace_back(goal(next_leg, origin));
    next.speed = std::max(next.speed, leg.limits.min_speed);  // which the wind may have raised
    wanted -= norm(next.pose.position - last.pose.position);
    last = next;
  }
  leg.onward = onward;
  if (number > 0 && is_place(end_of(number - 1))) leg.from = end_of(number - 1).pose.position;

  const double turn_radius = Series(leg).turn_radius;
  for (std::int64_t ahead = 0; ahead <= std::ssize(onward); ++ahead) {
    if (const auto passing = passing_tolerance(number + ahead, origin, turn_radius)) {
      (ahead == 0 ? leg.goal : onward[ahead - 1]).tolerance = *passing;
    }
  }
}

Series::Series(const Leg& leg) : last(leg.goal) {
  double fastest = last.speed;
  for (; last.speed > 0 && count <= std::ssize(leg.onward); ++count) {
    last = leg.onward[count - 1];
    fastest = std::max(fastest, last.speed);
  }
  turn_radius = 1 / leg.limits.curvature_at(fastest);
}

}  // namespace vfnav::control
