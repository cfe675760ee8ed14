// The goals of a geometry_msgs/PoseStamped topic, such as those of RViz's "2D Goal Pose".
#pragma once

#include "adapters/ros2/live_node.hpp"

namespace vfnav::ros2 {

class Ros2Goals final : public Ros2Source<GoalSource> {
 public:
  Ros2Goals() : Ros2Source("/goal_pose", "/plan") {}

  Parameters parameters() override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  std::optional<GoalRequest> next(double now) override;
  std::string silence() const override { return node().silence("PoseStamped"); }

 private:
  std::optional<Subscription<geometry_msgs_msg_dds__PoseStamped_>> goals_;
};

}  // namespace vfnav::ros2
