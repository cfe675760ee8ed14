#include "scenario/live_mission.hpp"

#include <fmt/core.h>

#include "config/builder.hpp"
#include "control/planning/reachability.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "waypoints/waypoint_file.hpp"

namespace vfnav::scenario {
namespace {

constexpr std::size_t max_points_in_memory = 1'000'000;

config::Node written_waypoint(const Navigator::Waypoint& waypoint, std::string name) {
  return config::Builder(std::move(name))
      .number("x", waypoint.position.x)
      .number("y", waypoint.position.y)
      .number("heading", waypoint.heading)
      .number("speed", waypoint.speed)
      .number("pause", waypoint.pause)
      .number("altitude", waypoint.altitude)
      .number("radius", waypoint.radius)
      .number("max_speed", waypoint.max_speed)
      .take();
}

/// A copy of the scenario, into which the readers put a new mission.
class MissionDraft {
 public:
  MissionDraft(int loops, const Outset& outset, const Scenario& scenario)
      : outset_(outset), draft_(scenario) {
    draft_.warnings.clear();
    draft_.start = outset.pose.value_or(scenario.start);
    draft_.start_altitude = outset.altitude;
    Mission& mission = draft_.mission;
    mission.waypoints.clear();
    mission.path.reset();
    mission.duration.reset();
    mission.loop_from = 0;
    mission.has_altitudes = false;
    mission.headings_from_start = 0;
    const config::Node keys = config::Builder("the mission").number("loops", loops).take();
    section(keys, "mission").read(mission_keys(mission));
    field_ = draft_.make_field();
    law_ = draft_.make_law(*field_);
  }

  LiveMission through(config::Node list) {
    const config::Node mission =
        config::Builder("the mission").node("waypoints", std::move(list)).take();
    read_waypoints(section(mission, "mission"), *law_, draft_);
    return finish();
  }

  LiveMission along(const config::Node& keys, std::span<const PathSource::Point> points) {
    read_path(section(keys, "mission.path"), *law_, draft_, points);
    return finish();
  }

 private:
  config::Section section(const config::Node& node, std::string path) {
    return {node, std::move(path), draft_.warnings};
  }

  LiveMission finish() {
    Mission& mission = draft_.mission;
    if (mission.has_altitudes && outset_.pose && !outset_.altitude) {
      throw InputError({},
                       "the waypoints have altitudes, but no altitude is measured; give the "
                       "aircraft's altitude, or leave theirs out");
    }
    check_geofence();
    check_map();
    if (!mission.timeout) mission.timeout = default_timeout(draft_);
    return {std::make_shared<const control::MissionSpec>(std::move(mission)),
            std::move(draft_.warnings)};
  }

  void check_geofence() const {
    const auto fence = draft_.geofence();
    if (!fence) return;
    const auto start = outset_.pose ? std::optional(outset_.pose->position) : std::nullopt;
    if (const auto why = fence->check_mission(draft_.mission, start, outset_.home))
      refuse(*why, "keep the vehicle and its goals inside the fence");
  }

  void check_map() const {
    if (!outset_.obstacles) return;
    try {
      control::check_reachable(draft_.mission, *outset_.obstacles, outset_.pose);
    } catch (const Unreachable& refusal) {
      refuse(refusal.what(), "move it into open space, or check the map");
    }
  }

  /// Some causes come with a remedy of their own, after a semicolon.
  [[noreturn]] static void refuse(const std::string& cause, std::string_view remedy) {
    throw InputError(
        {}, cause.find(';') == std::string::npos ? fmt::format("{}; {}", cause, remedy) : cause);
  }

  const Outset& outset_;
  Scenario draft_;
  std::shared_ptr<Field> field_;
  std::shared_ptr<Law> law_;
};

}  // namespace

LiveMission mission_to(const Pose& goal, const Outset& outset, const Scenario& scenario) {
  config::Node list{.kind = config::Node::Kind::list};
  list.children.push_back(written_waypoint({goal.position, goal.heading}, "the goal"));
  return MissionDraft(1, outset, scenario).through(std::move(list));
}

LiveMission mission_through(std::span<const Navigator::Waypoint> waypoints, int loops,
                            const Outset& outset, const Scenario& scenario) {
  config::Node list{.kind = config::Node::Kind::list};
  // One more than the limit is enough to have the list refused.
  const std::size_t count = std::min(waypoints.size(), waypoints::max_waypoints + 1);
  for (std::size_t index = 0; index < count; ++index) {
    list.children.push_back(written_waypoint(waypoints[index], fmt::format("waypoint {}", index)));
  }
  return MissionDraft(loops, outset, scenario).through(std::move(list));
}

LiveMission mission_along(const Navigator::Path& path, int loops, const Outset& outset,
                          const Scenario& scenario) {
  const Location where{"the path"};
  const std::size_t count = path.points.size();
  if (count == 0 || count > max_points_in_memory) {
    throw InputError(
        where, fmt::format("it has {} points; give from 2 to {}", count, max_points_in_memory));
  }
  if (!path.speeds.empty() && path.speeds.size() != count) {
    throw InputError(where, fmt::format("it has {} points but {} speeds; give a speed for each "
                                        "point, or none",
                                        count, path.speeds.size()));
  }
  std::vector<PathSource::Point> points(count);
  for (std::size_t index = 0; index < count; ++index) {
    points[index].position = path.points[index];
    if (!path.speeds.empty()) points[index].speed = path.speeds[index];
  }
  config::Builder keys(where.file);
  keys.word("closed", path.closed ? "true" : "false")
      .number("max_deviation", path.max_deviation)
      .number("end_speed", path.end_speed);
  if (path.join_nearest) keys.word("join", *path.join_nearest ? "nearest" : "first");
  return MissionDraft(loops, outset, scenario).along(keys.take(), points);
}

}  // namespace vfnav::scenario
