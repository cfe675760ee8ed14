// From an occupancy grid in memory to the obstacles of a scenario.
#include <fmt/core.h>

#include "map/obstacle_map.hpp"
#include "scenario/live_mission.hpp"

namespace vfnav::scenario {
namespace {

[[noreturn]] void refuse_grid(std::string_view message) { throw InputError({"the map"}, message); }

/// The ranges are those of a map's file.
void check_grid_layout(const OccupancyGrid& grid) {
  if (!(grid.resolution >= 1e-4 && grid.resolution <= 1e4)) {
    refuse_grid(fmt::format("its resolution is {:g}; give a cell's side, from 0.0001 to 10000 m",
                            grid.resolution));
  }
  for (const double value : {grid.origin.position.x, grid.origin.position.y, grid.origin.heading}) {
    if (!(std::abs(value) <= 1e8))
      refuse_grid(fmt::format("its origin holds {:g}; give numbers from -1e8 to 1e8", value));
  }
  const std::int64_t count = std::int64_t{grid.width} * grid.height;
  if (std::min(grid.width, grid.height) < 1 ||
      std::cmp_greater(std::max(grid.width, grid.height), map::max_side) ||
      std::cmp_greater(count, map::max_cells)) {
    refuse_grid(
        fmt::format("it is {} by {} cells; give from 1 to {} on a side, and at most {} in "
                    "all",
                    grid.width, grid.height, map::max_side, map::max_cells));
  }
  if (count != std::ssize(grid.cells)) {
    refuse_grid(fmt::format("it is {} by {} cells, but has {} values; give one for each cell",
                            grid.width, grid.height, grid.cells.size()));
  }
}

map::Occupancy occupancy_of(const OccupancyGrid& grid) {
  constexpr int most_when_free = 25;
  constexpr int least_when_occupied = 65;
  check_grid_layout(grid);
  map::Occupancy occupancy{.resolution = grid.resolution,
                           .origin = grid.origin,
                           .width = static_cast<std::size_t>(grid.width),
                           .height = static_cast<std::size_t>(grid.height)};
  occupancy.cells.reserve(grid.cells.size());
  for (const std::int8_t chance : grid.cells) {
    // A costmap's lethal 254 is -2 here. Taken as unknown, it might be driven through.
    if (chance < -1 || chance > 100) {
      const std::size_t index = occupancy.cells.size();
      refuse_grid(
          fmt::format("the cell in column {} of row {} is {}; give 0 to 100, or -1 where "
                      "it is unknown",
                      index % occupancy.width, index / occupancy.width, +chance));
    }
    map::Cell cell = map::Cell::unknown;
    if (chance >= 0 && chance <= most_when_free) cell = map::Cell::free;
    if (chance >= least_when_occupied) cell = map::Cell::occupied;
    occupancy.cells.push_back(cell);
  }
  return occupancy;
}

}  // namespace

std::shared_ptr<const map::ObstacleMap> obstacles_from(const OccupancyGrid& grid,
                                                       const Scenario& scenario) {
  return std::make_shared<const map::ObstacleMap>(
      std::make_shared<const map::DistanceField>(occupancy_of(grid),
                                                 scenario.map_source.unknown == "free"),
      scenario.obstacles ? scenario.obstacles->shapes() : std::vector<map::Shape>(),
      scenario.clearance.value_or(0), scenario.footprint);
}

}  // namespace vfnav::scenario
