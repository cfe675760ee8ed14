#include "adapters/ros2/ros2_goals.hpp"

#include "adapters/ros2/live_emulators.hpp"
#include "adapters/ros2/traffic.hpp"

namespace vfnav::ros2 {

Parameters Ros2Goals::parameters() {
  return node().parameters("The geometry_msgs/PoseStamped topic that gives the goals", {});
}

std::unique_ptr<Emulator> Ros2Goals::emulator() const { return emulate_goal_sender(node()); }

// A volatile reader is not sent what a latched publisher has kept from before.
void Ros2Goals::open(const Tap& tap) {
  node().require_fixed_frame();
  const dds_topic_descriptor_t& type = geometry_msgs_msg_dds__PoseStamped__desc;
  goals_.emplace(node().open(tap, type, Participant::Delivery::reliable, 10), type);
}

// The stamp is not used: RViz's may be of another clock than the robot's.
std::optional<GoalRequest> Ros2Goals::next(double now) {
  node().receive(now);
  const auto* goal = goals_->next();
  if (goal == nullptr) return std::nullopt;
  const auto& [position, turn] = goal->placement;
  const std::string_view frame = goal->header.frame;
  note(node().tap(), "rx {} {} {} {} {} {}", node().topic(), frame, position.x, position.y, turn.z,
       turn.w);
  const std::optional<Rigid> pose = rigid_of(goal->placement);
  if (!pose) return GoalRequest{.flaw = "it has NaN, or its orientation is not a unit quaternion"};
  if (frame.empty()) return GoalRequest{.flaw = "its frame_id is empty"};
  const auto found = node().locate(frame, now);
  return GoalRequest{.pose = (found.transform * *pose).planar(), .flaw = found.flaw};
}

}  // namespace vfnav::ros2
