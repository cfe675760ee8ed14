#include "adapters/ros2/ros2_map.hpp"

#include "adapters/ros2/live_emulators.hpp"
#include "adapters/ros2/traffic.hpp"

namespace vfnav::ros2 {

Parameters Ros2Map::parameters() {
  return node().parameters(
      "The nav_msgs/OccupancyGrid topic that gives the map. Its durability must be transient local",
      {});
}

std::unique_ptr<Emulator> Ros2Map::emulator() const { return emulate_map_server(node()); }

void Ros2Map::open(const Tap& tap) {
  node().require_fixed_frame();
  maps_.emplace(node().open(tap, grid_type, Participant::Delivery::latched, 1), grid_type);
}

std::optional<OccupancyGrid> Ros2Map::next(double now) {
  node().receive(now);
  if (const GridMessage* message = maps_->next()) received_ = read(*message);
  if (!received_) return std::nullopt;
  flaw_ = place(*received_, now);
  // The first map is kept, because it is sent only once, and its transform may still come.
  if (!flaw_.empty() && has_given_map_) throw std::runtime_error(flaw_);
  if (!flaw_.empty()) return std::nullopt;
  has_given_map_ = true;
  return std::exchange(received_, std::nullopt)->grid;
}

Ros2Map::Received Ros2Map::read(const GridMessage& message) const {
  note(node().tap(), "rx {} {} {} by {} cells", node().topic(), message.header.frame, message.width,
       message.height);
  const std::optional<Rigid> origin = rigid_of(message.origin);
  if (!origin) {
    throw std::runtime_error(fmt::format(
        "the origin of the map on {} has NaN, or its orientation is not a unit quaternion",
        node().topic()));
  }
  const auto cells = items_of(message.cells);
  return {.frame = message.header.frame,
          .origin = *origin,
          .grid = {.resolution = message.resolution,
                   .width = static_cast<int>(message.width),
                   .height = static_cast<int>(message.height),
                   .cells = {cells.begin(), cells.end()}}};
}

std::string Ros2Map::place(Received& map, double now) const {
  const auto found = node().locate(map.frame, now);
  // Placed once by a transform that changes, the walls would drift away from the true ones.
  if (!found.flaw.empty() || !found.is_static) {
    return fmt::format(
        "the map on {0} is in frame '{1}', and no static transform joins that to '{2}', in which "
        "the vehicle drives; set hardware.pose.frame to {1}",
        node().topic(), map.frame, node().frames().fixed);
  }
  const Rigid origin = found.transform * map.origin;
  if (origin.tilt() > degree) {
    return fmt::format("the map on {} is tilted by {:.0f}° in frame '{}', and must be level",
                       node().topic(), origin.tilt() / degree, node().frames().fixed);
  }
  map.grid.origin = origin.planar();
  return {};
}

std::string Ros2Map::silence() const {
  return flaw_.empty() ? node().silence("a transient local OccupancyGrid") : flaw_;
}

}  // namespace vfnav::ros2
