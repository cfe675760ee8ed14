#include "record/driven_scenario.hpp"

#include "map_files/map_cache.hpp"
#include "map_files/ros_map.hpp"
#include "record/folder.hpp"
#include "text/csv.hpp"

namespace vfnav::record {
namespace {

void add_accepted_goals(const std::filesystem::path& file, scenario::Mission& mission) {
  const text::Csv table = text::read_csv(file);
  const auto column = [&](std::string_view name) {
    if (const auto found = table.find({name})) return *found;
    throw InputError({file.string()},
                     "the column " + std::string(name) + " is missing; restore it");
  };
  for (const text::CsvRow& row : table.rows()) {
    if (table.value(row, column("event")) != "accepted") continue;
    const auto number = [&](std::string_view name) { return table.number(row, column(name)); };
    mission.waypoints.push_back({.pose = {{number("x"), number("y")}, number("heading")}});
  }
}

}  // namespace

void write_received_map(const map::ObstacleMap& obstacles, const std::filesystem::path& folder) {
  map::write_occupancy(obstacles.map()->occupancy(), folder / received_map_file);
}

scenario::Scenario as_driven(scenario::Scenario scenario, const std::filesystem::path& folder) {
  if (scenario.takes_goals && exists(folder / goals_file))
    add_accepted_goals(folder / goals_file, scenario.mission);
  if (scenario.mission.waypoints.empty()) scenario.mission.waypoints.push_back({scenario.start});
  if (scenario.takes_maps && exists(folder / received_map_file)) {
    scenario.obstacles = map::shared_obstacle_map(
        map::shared_map(folder / received_map_file, scenario.map_source.unknown == "free"),
        scenario.obstacles ? scenario.obstacles->shapes() : std::vector<map::Shape>(),
        {scenario.clearance.value_or(0), scenario.footprint});
  }
  return scenario;
}

}  // namespace vfnav::record
