#include "waypoints/mission_items.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "text/numbers.hpp"
#include "waypoints/destinations.hpp"
#include "waypoints/formats.hpp"
#include "waypoints/jumps.hpp"

namespace vfnav::waypoints {
namespace {

/// m above home. It is the height to which ArduPlane climbs by default when it aborts a landing.
constexpr double least_hand_back_height = 30;

/// Ground stations save fences and rally points in the same format as missions.
void check_is_mission(const MissionItem& item) {
  if (item.role() == Role::fence) refuse_fence_file(item.where);
  if (item.role() == Role::rally) refuse_rally_file(item.where);
}

std::string laps_text(int loops) {
  return fmt::format("it is run for {} lap{}, which mission.loops sets", loops,
                     loops == 1 ? "" : "s");
}

void warn_of_unreached_items(const std::vector<MissionItem>& items, const RunOrder& order,
                             config::Warnings& warnings) {
  std::set<const MissionItem*> reached(order.once.begin(), order.once.end());
  reached.insert(order.lap.begin(), order.lap.end());
  if (reached.size() == items.size()) return;
  const auto first = std::ranges::find_if(
      items, [&](const MissionItem& item) { return !reached.contains(&item); });
  const std::size_t more = items.size() - reached.size() - 1;
  warnings.push_back(located(
      first->where, fmt::format("the route never comes to {}, so it is left out{}", first->title(),
                                more > 0 ? fmt::format(" with {} more items", more) : "")));
}

/// The autopilot gets the aircraft back at the last waypoint, and circles there at that height.
void check_hand_back(std::span<const RoutePoint> points, bool lands, WaypointFile& file) {
  const auto last = std::find_if(points.rbegin(), points.rend(),
                                 [](const RoutePoint& point) { return point.altitude; });
  if (last == points.rend() || *last->altitude >= least_hand_back_height) return;
  const std::string problem = fmt::format(
      "the route ends {:g} m above home, and an aircraft is not handed back to its autopilot below "
      "{:g} m; ",
      *last->altitude, least_hand_back_height);
  const bool descends = std::ranges::any_of(
      points, [&](const RoutePoint& point) { return point.altitude > last->altitude; });
  if (lands && descends) {
    throw InputError(last->item->where,
                     problem + "put DO_LAND_START (command 189) before the landing's approach");
  }
  file.hardware_problems.push_back({last->item->where, problem + "raise the last waypoint"});
}

void add_route_point(const RoutePoint& point, bool stops, WaypointFile& file) {
  config::Node& waypoint = add_waypoint(file, point.item->where, point.place());
  if (point.altitude) set_altitude(waypoint, *point.altitude);
  if (point.pause > 0) set_key(waypoint, "pause", text::exact(point.pause));
  if (point.speed && point.pause == 0 && !stops) {
    set_key(waypoint, "speed", text::exact(*point.speed));
  }
  if (point.max_speed) set_key(waypoint, "max_speed", text::exact(*point.max_speed));
}

void keep_first_of_each(config::Warnings& warnings) {
  std::set<std::string> seen;
  config::Warnings kept;
  for (std::string& warning : warnings) {
    if (seen.insert(warning).second) kept.push_back(std::move(warning));
  }
  warnings = std::move(kept);
}

/// `destinations` has `once` that are not repeated, and then any laps, three times over. The first
/// lap may differ from the later ones: it can begin at another speed, or join a loiter from another
/// side. It is then listed apart. The third only shows where the second leads.
std::vector<RoutePoint> draw_route(const std::vector<RoutePoint>& destinations, std::size_t once,
                                   const Request& request, WaypointFile& file) {
  RouteDrawer drawer(request, file.home);
  std::size_t drawn = 0;
  const auto draw_until = [&](std::size_t end) {
    for (; drawn < end; ++drawn) {
      drawer.draw(destinations[drawn],
                  drawn + 1 < destinations.size() ? &destinations[drawn + 1] : nullptr);
    }
    return static_cast<std::ptrdiff_t>(drawer.points().size());
  };
  const std::size_t lap = (destinations.size() - once) / 3;
  const std::ptrdiff_t first_lap = draw_until(once);
  const std::ptrdiff_t second_lap = draw_until(once + lap);
  if (request.loops > 1) draw_until(once + 2 * lap);
  std::ranges::copy(drawer.warnings(), std::back_inserter(file.warnings));

  std::vector<RoutePoint> points = drawer.points();
  const auto second = points.begin() + second_lap;
  if (const auto loiter_lap = drawer.loiter_lap()) {
    file.repeat = {static_cast<int>(*loiter_lap), request.loops};
    file.warnings.push_back(
        located(points.back().item->where, "this loiter has no end; " + laps_text(request.loops)));
  } else if (second != points.end() &&
             !std::equal(points.begin() + first_lap, second, second, points.end())) {
    file.repeat = {static_cast<int>(second_lap), request.loops - 1};
  } else if (lap > 0) {
    file.repeat = {static_cast<int>(first_lap), request.loops};
    points.erase(second, points.end());
  }
  return points;
}

}  // namespace

WaypointFile convert_items(const ItemList& mission, const Request& request) {
  check_is_mission(mission.home);
  for (const MissionItem& item : mission.items) check_is_mission(item);
  const RunOrder order = follow_jumps(mission.items);

  WaypointFile file;
  DestinationList destinations(request, file);
  destinations.set_home(mission.home);
  destinations.set_cruise_speed(mission.cruise_speed, mission.cruise_speed_where);
  for (const MissionItem* item : order.once) destinations.run(*item);
  const std::size_t once = destinations.points().size();
  for (int lap = 0; lap < 3; ++lap) {
    for (const MissionItem* item : order.lap) destinations.run(*item);
  }
  destinations.finish();
  if (!order.lap.empty()) {
    // It is the lap's last item in the file that leads back.
    file.warnings.push_back(located((*std::ranges::max_element(order.lap))->where,
                                    "this jump has no end; " + laps_text(request.loops)));
  }
  warn_of_unreached_items(mission.items, order, file.warnings);

  const std::vector<RoutePoint> points = draw_route(destinations.points(), once, request, file);
  for (const RoutePoint& point : points) {
    add_route_point(point, !request.has_altitude && &point == &points.back(), file);
  }
  check_hand_back(points, !order.once.empty() && order.once.back()->role() == Role::landing, file);
  keep_first_of_each(file.warnings);
  return file;
}

}  // namespace vfnav::waypoints
