// `lidar`, and the keys of other blocks that matter only where obstacles can change.
#include <fmt/core.h>

#include "config/values.hpp"
#include "control/perception/perception.hpp"
#include "map/obstacle_map.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

/// A scan serves until the first tick after the next scan.
void check_scan_rate(const config::Section& section, const Scenario& scenario) {
  constexpr double oldest = control::Perception::scan_timeout;
  const double rate = scenario.lidar->rate;
  const double longest_period = oldest - 1 / scenario.rate;
  if (longest_period <= 0) {
    section.refuse("", fmt::format("at {:g} ticks per second, every scan would be over {:g} s old, "
                                   "which is a fault; raise the scenario's rate",
                                   scenario.rate, oldest));
  }
  if (1 / rate > longest_period + 1e-9) {
    section.refuse("rate", fmt::format("at {:g} Hz, a scan would be over {:g} s old before the "
                                       "next is used, which is a fault; choose at least {:g} Hz",
                                       rate, oldest, std::ceil(10 / longest_period) / 10));
  }
  if (scenario.mode == "sim" && section.has("rate") && rate > scenario.rate) {
    section.warn("rate", fmt::format("the simulator scans at most once per tick, which is at {:g} "
                                     "Hz; lower this, or raise the scenario's rate",
                                     scenario.rate));
  }
}

void check_cell_count(const config::Section& section, const Lidar& lidar) {
  constexpr double most_cells = 2000;  // along a beam
  if (lidar.range / lidar.resolution <= most_cells) return;
  section.refuse(section.has("resolution") ? "resolution" : "range",
                 fmt::format("a range of {:g} m is over {:g} cells of {:g} m; lower lidar.range, "
                             "or raise lidar.resolution",
                             lidar.range, most_cells, lidar.resolution));
}

/// Even straight ahead, the sides of the body must enter space that the lidar has shown.
void warn_of_blind_front(const config::Section& section, const Scenario& scenario) {
  const Lidar& lidar = *scenario.lidar;
  const double radius = *scenario.clearance;
  std::vector<Vec2> outline = scenario.footprint;
  if (outline.empty()) outline = {{0, radius}, {0, -radius}};
  for (const Vec2 corner : outline) {
    // Where the corner leaves the disc that is known at the start, by more than a cell.
    const Vec2 entered{std::sqrt(std::pow(radius + lidar.resolution, 2) - corner.y * corner.y),
                       corner.y};
    const double bearing =
        wrap_angle(angle_of(entered - lidar.mount.position) - lidar.mount.heading);
    if (std::abs(bearing) <= lidar.field_of_view / 2) continue;
    section.warn("field_of_view",
                 fmt::format("the lidar cannot see ({:.2f}, {:.2f}), which the body must cross to "
                             "drive forward, so the vehicle will not enter it unless a map shows "
                             "it free; widen lidar.field_of_view, or change lidar.mount",
                             entered.x, entered.y));
    return;
  }
}

void check_start_is_clear(const config::Section& item, const map::Shape& shape,
                          const Scenario& scenario) {
  const map::ObstacleMap alone(nullptr, {shape}, *scenario.clearance, scenario.footprint);
  if (alone.vehicle_distance(scenario.start) > alone.body().touching_distance()) return;
  item.refuse("", "the vehicle touches this obstacle at the start; move one of the two");
}

void warn_if_unseen(const config::Section& sim, Scenario& scenario) {
  if (scenario.lidar) return;
  if (!scenario.sim.obstacles.empty()) {
    sim.warn("obstacles",
             "without a lidar the vehicle never learns of sim.obstacles, and drives into them; "
             "add a lidar block, or move them to the top-level obstacles");
  }
  for (const Parameter& key : sim_lidar_keys(scenario.sim)) {
    if (sim.has(key.name)) sim.warn(key.name, "this has no effect without a lidar block; add one");
  }
}

}  // namespace

Parameters lidar_keys(Lidar& lidar) {
  constexpr Range on_the_body = from_to(-1000, 1000);
  return {
      {.name = "range",
       .value = &lidar.range,
       .unit = "m",
       .range = from_to(0.1, 500),
       .help = "The lidar's maximum range"},
      {.name = "field_of_view",
       .value = &lidar.field_of_view,
       .unit = "rad",
       .range = from_to(1 * degree, 360 * degree),
       .help = "The angle that the beams cover, centred on mount.heading"},
      {.name = "beams",
       .value = &lidar.beams,
       .range = from_to(2, 20'000),
       .help = "The number of evenly spaced beams in one scan"},
      {.name = "rate",
       .value = &lidar.rate,
       .unit = "Hz",
       .range = {.low = 0, .high = 1000, .includes_low = false},
       .help = "The number of scans per second. A scan that is older than 0.5 s is a fault"},
      {.name = "mount.x",
       .value = &lidar.mount.position.x,
       .unit = "m",
       .range = on_the_body,
       .help = "How far the lidar is ahead of the vehicle's reference point"},
      {.name = "mount.y",
       .value = &lidar.mount.position.y,
       .unit = "m",
       .range = on_the_body,
       .help = "How far the lidar is to the left of the vehicle's reference point"},
      {.name = "mount.heading",
       .value = &lidar.mount.heading,
       .unit = "rad",
       .range = from_to(-2 * pi, 2 * pi),
       .help = "The direction that the lidar faces, counter-clockwise from the vehicle's heading"},
      {.name = "resolution",
       .value = &lidar.resolution,
       .unit = "m",
       .range = from_to(0.01, 2),
       .help = "The cell size of the occupancy grid that is built from the scans"},
      {.name = "obstacle_speed",
       .value = &lidar.obstacle_speed,
       .unit = "m/s",
       .range = from_to(0, 50),
       .help =
           "The speed at which vfnav assumes that a moving obstacle might approach the vehicle"}};
}

Parameter blocked_timeout_key(Scenario& scenario) {
  return {.name = "blocked_timeout",
          .value = &scenario.blocked_timeout,
          .unit = "s",
          .range = positive,
          .help =
              "How long the vehicle waits for a blocked path to clear before the mission ends as "
              "blocked"};
}

Parameters sim_lidar_keys(Truth& sim) {
  return {{.name = "range_noise",
           .value = &sim.range_noise,
           .unit = "m",
           .range = from_to(0, 10),
           .help = "The standard deviation of the noise in each lidar range"},
          {.name = "lidar_fails_at",
           .value = &sim.lidar_fails_at,
           .unit = "s",
           .range = not_negative,
           .help = "The time at which the lidar stops giving scans, to test that fault"}};
}

Parameters velocity_keys(Vec2& velocity) {
  constexpr Range either_way = from_to(-100, 100);
  return {{.name = "x",
           .value = &velocity.x,
           .unit = "m/s",
           .range = either_way,
           .help = "The obstacle's velocity to the east"},
          {.name = "y",
           .value = &velocity.y,
           .unit = "m/s",
           .range = either_way,
           .help = "The obstacle's velocity to the north"}};
}

void read_lidar(const config::Section& top, Scenario& scenario) {
  if (!top.has("lidar") && !top.has("hardware.lidar")) return;
  if (!scenario.platform().on_wheels) {
    top.refuse(top.has("lidar") ? "lidar" : "hardware.lidar",
               "a lidar needs a vehicle that can stop for what it sees, and an aircraft cannot; "
               "remove it, and list what is in the way under obstacles");
  }
  const config::Section section = top.optional("lidar");
  section.read(lidar_keys(scenario.lidar.emplace()));
  check_scan_rate(section, scenario);
  check_cell_count(section, *scenario.lidar);
  assume_clearance(top, scenario);
  if (!top.has("map") && !scenario.takes_maps) warn_of_blind_front(section, scenario);
}

void read_hidden_obstacles(const config::Section& top, Scenario& scenario) {
  const config::Section sim = top.optional("sim");
  const config::Section list = sim.optional("obstacles");
  std::vector<map::Shape> shapes = read_shapes(list, true);
  if (!shapes.empty()) assume_clearance(top, scenario);
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    const config::Section item = list.optional(std::to_string(index));
    if (scenario.mode == "sim") check_start_is_clear(item, shapes[index], scenario);
    HiddenObstacle& hidden = scenario.sim.obstacles.emplace_back(
        HiddenObstacle{std::move(shapes[index].corners), shapes[index].radius});
    item.optional("velocity").read(velocity_keys(hidden.velocity));
  }
  warn_if_unseen(sim, scenario);
}

void read_blocked_timeout(const config::Section& mission, Scenario& scenario) {
  const Parameter key = blocked_timeout_key(scenario);
  if (!mission.has(key.name)) return;
  config::read_value(*mission.node().find(key.name), key);
  if (scenario.lidar || scenario.takes_maps) return;
  mission.warn(key.name,
               "the vehicle waits only for obstacles that can change, so this has no effect "
               "without a lidar or maps that come during the run");
}

void describe_lidar(Scenario& scenario, config::Node& root) {
  if (scenario.lidar) {
    write_parameters(root.ensure("lidar"), lidar_keys(*scenario.lidar));
    write_parameters(root.ensure("sim"), sim_lidar_keys(scenario.sim));
  }
  if (scenario.lidar || scenario.takes_maps)
    write_parameters(root.ensure("mission"), {blocked_timeout_key(scenario)});
  for (HiddenObstacle& hidden : scenario.sim.obstacles) {
    config::Node& list = root.ensure("sim.obstacles");
    list.kind = config::Node::Kind::list;
    config::Node& item =
        list.children.emplace_back(describe_shape({hidden.corners, hidden.radius}));
    if (hidden.velocity != Vec2{})
      write_parameters(item.ensure("velocity"), velocity_keys(hidden.velocity));
  }
}

}  // namespace vfnav::scenario
