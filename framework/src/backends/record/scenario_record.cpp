#include "record/scenario_record.hpp"

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "map_files/ros_map.hpp"
#include "record/folder.hpp"
#include "text/numbers.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {
namespace {

/// More would bury the rest of the scenario, and come near the limit on a YAML file's size.
constexpr std::size_t most_inline_points = 2000;

std::string path_table(const scenario::PathSource& path) {
  std::string table = "x,y,speed\n";
  for (const auto& [position, speed] : path.points) {
    table += text::exact(position.x) + ',' + text::exact(position.y) + ',' +
             (speed ? text::exact(*speed) : "") + '\n';
  }
  return table;
}

/// The record holds the path's points, since the user's file may change or go.
config::Node describe_with_path(scenario::Scenario scenario, const std::filesystem::path& folder) {
  std::optional<scenario::PathSource>& path = scenario.mission.path_source;
  if (!path) return describe(std::move(scenario));
  const bool in_own_file = path->points.size() > most_inline_points;
  if (in_own_file) text::write_file(folder / path_file, path_table(*path));
  path->file = in_own_file ? path_file : "";
  config::Node document = describe(std::move(scenario));
  if (in_own_file) {
    document.ensure("mission.path.file").assign(config::Node::scalar(std::string(path_file)));
  }
  return document;
}

}  // namespace

Provenance write_scenario(const scenario::Scenario& scenario, const std::filesystem::path& folder) {
  config::Node document = describe_with_path(scenario, folder);
  Provenance provenance;
  keep_inputs(*scenario.inputs, folder, provenance);
  remove_other_copies(provenance, folder);
  refer_to_copies(document, *scenario.inputs, provenance);
  if (scenario.obstacles && scenario.obstacles->map()) {
    map::write_occupancy(scenario.obstacles->map()->occupancy(), folder / map_file);
    document.ensure("map.file").assign(config::Node::scalar(std::string(map_file)));
  }
  text::write_file(folder / scenario_file, config::to_yaml(document));
  for (const std::string_view name : {scenario_file, map_file, map_image_file, path_file}) {
    if (!exists(folder / name)) continue;
    const std::string bytes =
        text::read_from_disk(folder / name, text::InputFiles::most_kept_bytes);
    provenance.resolved.push_back({std::string(name), text::sha256(bytes)});
  }
  write_provenance(provenance, folder);
  return provenance;
}

}  // namespace vfnav::record
