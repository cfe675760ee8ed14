#include "hardware/map_feed.hpp"

#include "map/obstacle_map.hpp"
#include "scenario/live_mission.hpp"

namespace vfnav::hardware {

void MapFeed::take(double now) {
  const std::optional<OccupancyGrid> grid = next<GridSource>(now);
  if (!grid) return;
  auto obstacles = scenario::obstacles_from(*grid, *services().scenario);
  services().controller->replace_map(obstacles);
  const auto blocked = obstacles->why_blocked(services().loop->motion.pose());
  describe(fmt::format("{} by {} cells of {:.3g} m, in which the vehicle {}", grid->width,
                       grid->height, grid->resolution, blocked.value_or("stands clear")));
  const std::lock_guard lock(mutex());
  newest_.swap(obstacles);
  set_ready();
}

std::shared_ptr<const map::ObstacleMap> MapFeed::newest() const {
  const std::lock_guard lock(mutex());
  return newest_;
}

}  // namespace vfnav::hardware
