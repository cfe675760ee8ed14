// Listens to /tf and /tf_static.
#pragma once

#include "adapters/ros2/participant.hpp"
#include "protocols/transform_tree.hpp"

namespace vfnav::ros2 {

using protocols::Rigid;

using TransformList = tf2_msgs_msg_dds__TFMessage_;
inline const dds_topic_descriptor_t& transforms_type = tf2_msgs_msg_dds__TFMessage__desc;

/// Nothing if it is not finite, or has no unit quaternion.
std::optional<Rigid> rigid_of(const ros_Placement& placement);
ros_Placement placement_of(const Pose& pose);

struct TransformSettings {
  std::string topic = "/tf";
  double timeout = 1;  ///< s

  /// `keys`, and then these.
  Parameters after(Parameters keys);
  /// Throws Refusal.
  void check() const { check_topic("tf", topic); }
};

class Transforms {
 public:
  Transforms(const Participant& participant, const TransformSettings& settings);

  /// Takes in what has arrived.
  void receive(double now);
  const protocols::TransformTree& tree() const { return tree_; }

 private:
  void take(Subscription<TransformList>& subscription, bool is_static, double now);

  Subscription<TransformList> changing_;
  Subscription<TransformList> static_;
  protocols::TransformTree tree_;
};

}  // namespace vfnav::ros2
