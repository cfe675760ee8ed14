#include "adapters/ros2/live_node.hpp"

#include "adapters/ros2/traffic.hpp"
#include "motion/frames.hpp"

namespace vfnav::ros2 {

Parameters LiveNode::parameters(std::string_view topic_help, Parameters keys) {
  keys.insert(keys.begin(), {.name = "topic", .value = &topic_, .help = topic_help});
  keys.push_back({.name = "plan",
                  .value = &plan_topic_,
                  .help = "The topic on which vfnav publishes the planned path, as nav_msgs/Path. "
                          "An empty name turns this off"});
  keys.push_back(
      {.name = "frame",
       .value = &frame_,
       .help = "The tf frame of the scenario's x and y, if the pose does not come from ROS 2"});
  return network_.after(transform_settings_.after(std::move(keys)));
}

void LiveNode::check() const {
  check_topic("topic", topic_);
  if (publishes_plan()) check_topic("plan", plan_topic_);
  transform_settings_.check();
}

void LiveNode::set_frames(const Frames& frames) {
  frames_ = frames;
  const std::string_view stated = protocols::frame_name(frame_);
  if (stated.empty() || stated == frames.fixed) return;
  if (!frames.fixed.empty()) {
    throw std::runtime_error(
        fmt::format("its frame is '{0}', but the vehicle drives in '{1}'; remove its 'frame', or "
                    "set hardware.pose.frame to {0}",
                    stated, frames.fixed));
  }
  frames_.fixed = stated;
  frames_.fixed_pose = {};
}

void LiveNode::require_fixed_frame() const {
  if (!frames_.fixed.empty()) return;
  throw std::runtime_error(
      "the pose source names no frame; set 'frame' to the one in which the scenario's x and y are");
}

dds_entity_t LiveNode::open(const Tap& tap, const dds_topic_descriptor_t& type,
                            Participant::Delivery delivery, int depth) {
  tap_ = tap;
  const Participant& participant = participant_.emplace(network_);
  transforms_.emplace(participant, transform_settings_);
  if (publishes_plan()) {
    require_fixed_frame();
    plan_writer_ = participant.writer(plan_topic_, nav_msgs_msg_dds__Path__desc,
                                      Participant::Delivery::latched);
  }
  reader_ = participant.reader(topic_, type, delivery, depth);
  bell_.ring_for(reader_);
  return reader_;
}

void LiveNode::receive(double now) {
  bell_.reset();
  transforms_->receive(now);
}

std::string LiveNode::silence(std::string_view type) const {
  return silence_on(*participant_, reader_, topic_, type);
}

protocols::TransformTree::Found LiveNode::locate(std::string_view frame, double now) const {
  auto found = tree().find(frames_.fixed, frame, now);
  found.transform = Rigid(frames_.fixed_pose) * found.transform;
  return found;
}

// A stamp of zero means "the newest transform" to RViz, whatever the robot's clock says.
void LiveNode::publish_plan(std::span<const Pose> path) {
  if (!publishes_plan()) return;
  constexpr std::size_t most_poses = 2000;  // about 150 kB
  nav_msgs_msg_dds__Path_ message{.header = make_header(0, frames_.fixed), .poses = {}};
  const Pose to_frame = motion::inverse(frames_.fixed_pose);
  const std::size_t stride = path.size() / most_poses + 1;
  std::vector<geometry_msgs_msg_dds__PoseStamped_> poses;
  for (std::size_t index = 0; index < path.size(); ++index) {
    if (index % stride == 0 || index + 1 == path.size())
      poses.push_back({message.header, placement_of(motion::compose(to_frame, path[index]))});
  }
  lend(poses, message.poses);
  // A viewer that has stalled may miss a plan, and must not stop the vehicle.
  const dds_return_t result = dds_write(plan_writer_, &message);
  if (result != DDS_RETCODE_TIMEOUT) checked(result, "publish the plan");
  note(tap_, "tx {} {} poses{}", plan_topic_, poses.size(), result < 0 ? ", dropped" : "");
}

}  // namespace vfnav::ros2
