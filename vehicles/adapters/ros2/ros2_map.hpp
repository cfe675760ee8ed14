// The maps of a latched nav_msgs/OccupancyGrid topic, from a map server or from SLAM.
#pragma once

#include "adapters/ros2/live_node.hpp"

namespace vfnav::ros2 {

using GridMessage = nav_msgs_msg_dds__OccupancyGrid_;
inline const dds_topic_descriptor_t& grid_type = nav_msgs_msg_dds__OccupancyGrid__desc;

class Ros2Map final : public Ros2Source<GridSource> {
 public:
  Ros2Map() : Ros2Source("/map", "") {}

  Parameters parameters() override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  std::optional<OccupancyGrid> next(double now) override;
  std::string silence() const override;

 private:
  /// A map that has come, and is not yet in the scenario's frame.
  struct Received {
    std::string frame{};
    Rigid origin{};
    OccupancyGrid grid{};
  };

  Received read(const GridMessage& message) const;
  /// Sets the grid's origin. Gives why it cannot.
  std::string place(Received& map, double now) const;

  std::optional<Subscription<GridMessage>> maps_;
  std::optional<Received> received_;
  std::string flaw_;  ///< of that map
  bool has_given_map_ = false;
};

}  // namespace vfnav::ros2
