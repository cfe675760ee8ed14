// `vehicle.footprint`: a rectangle, a list of corners, or that list as Nav2 writes it, in a string.
#include <fmt/core.h>

#include <algorithm>

#include "config/yaml.hpp"
#include "map/polygon.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

constexpr std::size_t most_footprint_corners = 100;
constexpr double narrowest_footprint = 0.001;  // m
constexpr double largest_footprint = 1000;     // m from the pose
constexpr std::string_view footprint_examples =
    "{front: 0.8, rear: 0.2, width: 0.6} or [[0.8, 0.3], [-0.2, 0.3], [-0.2, -0.3], [0.8, -0.3]]";

Parameter body_length(std::string_view name, double& value, std::string_view help,
                      double least = -largest_footprint) {
  return {.name = name,
          .value = &value,
          .unit = "m",
          .range = from_to(least, largest_footprint),
          .required = true,
          .help = help};
}

std::vector<Vec2> read_rectangle(const config::Section& section) {
  FootprintRectangle size;
  section.read(footprint_keys(size));
  if (size.front + size.rear < narrowest_footprint) {
    section.refuse("rear",
                   "front and rear leave the body no length; both are distances from the pose, so "
                   "rear is positive for a body that reaches behind it");
  }
  const double side = size.width / 2;
  return {{size.front, -side}, {size.front, side}, {-size.rear, side}, {-size.rear, -side}};
}

void place_at(config::Node& node, const Location& where) {
  node.where = node.key_where = where;
  for (config::Node& child : node.children) place_at(child, where);
}

/// Whatever a string holds, with the string's own place in the file.
config::Node unquoted(const config::Node& node) {
  if (!node.is_scalar()) return node;
  try {
    config::Node parsed = config::parse_yaml(node.text, node.where.file);
    place_at(parsed, node.where);
    return parsed;
  } catch (const InputError&) {
    return node;
  }
}

std::vector<Vec2> read_outline(const config::Section& list) {
  const std::size_t count = list.node().children.size();
  if (count > most_footprint_corners) {
    list.refuse("", fmt::format("the footprint has {} corners, and the limit is {}; simplify it",
                                count, most_footprint_corners));
  }
  std::vector<Vec2> corners(count);
  for (std::size_t index = 0; index < count; ++index) {
    read_corner(list.optional(std::to_string(index)), footprint_corner_keys(corners[index]));
  }
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  if (corners.size() < 3) {
    list.refuse("",
                "a footprint needs at least three different corners; for a round body, give "
                "vehicle.clearance instead");
  }
  return corners;
}

/// Refuses an outline that crosses itself or encloses nothing, and makes it counter-clockwise.
void settle_outline(const config::Section& list, std::vector<Vec2>& corners) {
  double area = 0;
  double perimeter = 0;
  const auto next = [&](std::size_t index) { return corners[(index + 1) % corners.size()]; };
  for (std::size_t index = 0; index < corners.size(); ++index) {
    area += cross(corners[index], next(index)) / 2;
    perimeter += norm(next(index) - corners[index]);
    for (std::size_t other = 0; other < index; ++other) {
      if (!map::segments_cross(corners[index], next(index), corners[other], next(other))) continue;
      list.refuse(
          "", fmt::format("the footprint's sides from [{:g}, {:g}] and from [{:g}, {:g}] "
                          "cross each other; list the corners in order around the body",
                          corners[other].x, corners[other].y, corners[index].x, corners[index].y));
    }
  }
  if (std::abs(area) < narrowest_footprint * perimeter / 8) {
    list.refuse("", "the footprint encloses no area; list the corners in order around the body");
  }
  if (area < 0) std::reverse(corners.begin(), corners.end());
}

void warn_of_misplaced_pose(const config::Section& section, const Scenario& scenario) {
  const std::optional<double> wheelbase = scenario.vehicle_traits.wheelbase;
  const double front = std::ranges::max(scenario.footprint, {}, &Vec2::x).x;
  if (front < wheelbase) {
    section.warn("", fmt::format("the footprint ends {:g} m ahead of the pose, and leaves out the "
                                 "front wheels, {:g} m ahead; measure it from the rear axle",
                                 front, *wheelbase));
  } else if (map::signed_distance(scenario.footprint, {}) > 0) {
    section.warn("",
                 "the pose lies outside the footprint; its corners are measured from the pose, "
                 "with x forward and y to the left");
  }
}

}  // namespace

Parameters footprint_keys(FootprintRectangle& size) {
  return {body_length("front", size.front, "The distance from the pose to the front of the body"),
          body_length("rear", size.rear, "The distance from the pose to the rear of the body"),
          body_length("width", size.width, "The body's width, with the pose in the middle",
                      narrowest_footprint)};
}

Parameters footprint_corner_keys(Vec2& corner) {
  return {body_length("x", corner.x, "How far the corner is ahead of the pose"),
          body_length("y", corner.y, "How far the corner is to the left of the pose")};
}

void read_footprint(const config::Section& vehicle, Scenario& scenario) {
  if (!vehicle.has("footprint")) return;
  if (vehicle.has("clearance")) {
    vehicle.refuse("clearance",
                   "vehicle.footprint takes the place of vehicle.clearance; remove "
                   "one of the two");
  }
  const config::Section written = vehicle.optional("footprint");
  const config::Node node = unquoted(written.node());
  const config::Section section(node, written.path(), scenario.warnings);
  if (node.is_map()) {
    scenario.footprint = read_rectangle(section);
  } else if (node.is_list()) {
    scenario.footprint = read_outline(section);
    settle_outline(section, scenario.footprint);
  } else {
    vehicle.refuse("footprint", fmt::format("a footprint is either {}", footprint_examples));
  }
  scenario.clearance = norm(std::ranges::max(scenario.footprint, {}, norm));
  warn_of_misplaced_pose(section, scenario);
}

void describe_body(Scenario& scenario, config::Node& vehicle) {
  if (scenario.footprint.empty()) {
    write_parameters(vehicle, body_keys(scenario));
    return;
  }
  config::Node& list = vehicle.ensure("footprint");
  list.kind = config::Node::Kind::list;
  for (Vec2& corner : scenario.footprint) {
    write_parameters(list.children.emplace_back(), footprint_corner_keys(corner));
  }
}

}  // namespace vfnav::scenario
