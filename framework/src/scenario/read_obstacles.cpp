#include <fmt/core.h>

#include <algorithm>

#include "config/values.hpp"
#include "map/obstacle_map.hpp"
#include "map_files/map_cache.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

constexpr std::string_view obstacle_examples =
    "{circle: {x: 5, y: 2, radius: 1}} or {polygon: [[0, 0], [2, 0], [2, 1]]}";

std::shared_ptr<const map::DistanceField> read_map(const config::Section& section,
                                                   Scenario& scenario) {
  if (section.node().kind == config::Node::Kind::empty) return nullptr;
  // `--set map.unknown=free` turns the short form's file into a `type`.
  config::Node node = section.node();
  for (config::Node& entry : node.children) {
    if (entry.key == "type") entry.key = "file";
  }
  Parameters keys = map_keys(scenario.map_source);
  keys.front().required = !scenario.takes_maps;
  if (node.is_scalar()) {
    config::read_value(node, keys.front());
  } else {
    config::Section(node, section.path(), scenario.warnings).read(keys);
  }

  const std::filesystem::path& file = scenario.map_source.file;
  if (file.empty()) return nullptr;
  if (file.extension() == ".pgm" || file.extension() == ".png" || file.extension() == ".bmp") {
    section.refuse("file", "this is the map's image; name the YAML file that gives its scale");
  }
  if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
    section.refuse("file", fmt::format("there is no map at {}; check the path", file.string()));
  }
  auto map = map::shared_map(file, scenario.map_source.unknown == "free");
  for (const std::string& warning : map->occupancy().warnings) scenario.warnings.push_back(warning);
  return map;
}

map::Shape read_shape(const config::Section& item, bool may_move) {
  if (!item.node().is_map() || item.has("circle") == item.has("polygon")) {
    item.refuse("", fmt::format("an obstacle is either {}", obstacle_examples));
  }
  std::vector<std::string_view> keys{"circle", "polygon"};
  if (may_move) keys.emplace_back("velocity");
  item.read({}, keys);
  map::Shape shape;
  if (item.has("circle")) {
    shape.corners.emplace_back();
    item.optional("circle").read(circle_keys(shape.corners.front(), shape.radius));
    return shape;
  }
  const config::Section list = item.optional("polygon");
  if (!list.node().is_list() || list.node().children.size() < 3) {
    list.refuse("", "a polygon lists at least three corners, such as [[0, 0], [2, 0], [2, 1]]");
  }
  for (std::size_t index = 0; index < list.node().children.size(); ++index) {
    read_corner(list.optional(std::to_string(index)), position_keys(shape.corners.emplace_back()));
  }
  return shape;
}

}  // namespace

std::vector<map::Shape> read_shapes(const config::Section& list, bool may_move) {
  if (!list.node().is_list() && list.node().kind != config::Node::Kind::empty) {
    list.refuse("", fmt::format("obstacles must be a list, each item {}", obstacle_examples));
  }
  std::vector<map::Shape> shapes;
  for (std::size_t index = 0; index < list.node().children.size(); ++index) {
    shapes.push_back(read_shape(list.optional(std::to_string(index)), may_move));
  }
  return shapes;
}

config::Node describe_shape(map::Shape shape) {
  config::Node item;
  if (shape.corners.size() == 1) {
    write_parameters(item.ensure("circle"), circle_keys(shape.corners.front(), shape.radius));
    return item;
  }
  config::Node& list = item.ensure("polygon");
  list.kind = config::Node::Kind::list;
  for (Vec2& corner : shape.corners) {
    write_parameters(list.children.emplace_back(), position_keys(corner));
  }
  return item;
}

void read_corner(const config::Section& section, const Parameters& keys) {
  if (section.node().is_map()) {
    section.read(keys);
    return;
  }
  if (section.node().children.size() != 2) section.refuse("", "a corner is [x, y], such as [2, 1]");
  for (std::size_t index = 0; index < 2; ++index) {
    config::Node item = section.node().children[index];
    item.key = keys[index].name;
    config::read_value(item, keys[index]);
  }
}

void assume_clearance(const config::Section& top, Scenario& scenario) {
  if (scenario.clearance) return;
  const std::optional<double> wheelbase = scenario.vehicle_traits.wheelbase;
  scenario.clearance = wheelbase ? 1.5 * *wheelbase : 0.5 / scenario.limits.max_curvature;
  top.warn("vehicle", fmt::format("vehicle.clearance is missing, so {:.3g} m is assumed; give "
                                  "the radius of a disc about the pose that encloses the body, "
                                  "or vehicle.footprint",
                                  *scenario.clearance));
}

void read_obstacles(const config::Section& top, Scenario& scenario) {
  auto map = read_map(top.optional("map"), scenario);
  std::vector<map::Shape> shapes = read_shapes(top.optional("obstacles"));
  const bool has_any = map || !shapes.empty();

  if (has_any || scenario.takes_maps) assume_clearance(top, scenario);
  if (!has_any) return;
  scenario.obstacles = map::shared_obstacle_map(std::move(map), std::move(shapes),
                                                {*scenario.clearance, scenario.footprint});
}

std::shared_ptr<const map::ObstacleMap> obstacles_of(const config::Node& root, double clearance) {
  Scenario scenario;
  scenario.takes_maps = true;  // so that `map` need not have a file
  const config::Section top(root, "", scenario.warnings);
  read_footprint(top.optional("vehicle"), scenario);
  auto map = read_map(top.optional("map"), scenario);
  std::vector<map::Shape> shapes = read_shapes(top.optional("obstacles"));
  for (map::Shape& hidden : read_shapes(top.optional("sim").optional("obstacles"), true))
    shapes.push_back(std::move(hidden));
  if (!map && shapes.empty()) return nullptr;
  return map::shared_obstacle_map(std::move(map), std::move(shapes),
                                  {scenario.clearance.value_or(clearance), scenario.footprint});
}

void warn_of_close_start(const config::Section& top, const Scenario& scenario) {
  if (!scenario.obstacles || scenario.mode != "sim") return;
  const map::ObstacleMap& obstacles = *scenario.obstacles;
  const double distance = obstacles.vehicle_distance(scenario.start);
  if (!obstacles.body().is_just_inside(distance)) return;
  top.warn("start", fmt::format("the start is {:.3f} m from an obstacle, which is inside "
                                "vehicle.clearance ({:g} m); the vehicle may drive out, but any "
                                "closer counts as a collision",
                                distance, obstacles.clearance()));
}

void describe_obstacles(Scenario& scenario, config::Node& root) {
  if (scenario.takes_maps || (scenario.obstacles && scenario.obstacles->map()))
    write_parameters(root.ensure("map"), map_keys(scenario.map_source));
  if (!scenario.obstacles) return;
  for (const map::Shape& shape : scenario.obstacles->shapes()) {
    config::Node& list = root.ensure("obstacles");
    list.kind = config::Node::Kind::list;
    list.children.push_back(describe_shape(shape));
  }
}

}  // namespace vfnav::scenario
