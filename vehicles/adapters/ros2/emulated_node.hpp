// What the emulated ROS nodes share. They keep to loopback and to topics of their own, so that a
// real robot is neither driven nor misled.
#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include "adapters/ros2/transforms.hpp"

namespace vfnav::ros2 {

using Settings = std::vector<std::pair<std::string, std::string>>;

inline std::string own_topic(std::string_view name) {
  return fmt::format("/vfnav_emulator_{}/{}", ::getpid(), name);
}

class EmulatedNode {
 public:
  explicit EmulatedNode(const Network& network)
      : participant_({.domain = network.domain, .localhost_only = true}) {}

  const Participant& participant() const { return participant_; }

  Settings settings_with(Settings settings) const {
    settings.emplace_back("domain", std::to_string(participant_.domain()));
    settings.emplace_back("localhost_only", "true");
    return settings;
  }

 private:
  Participant participant_;
};

/// `pose` is where `child` lies in `parent` at `time`, in s.
inline void publish_link(dds_entity_t writer, std::string parent, std::string child,
                         const Pose& pose, double time) {
  std::array links{
      ros_Link{make_header(from_seconds(time), parent), child.data(), placement_of(pose)}};
  TransformList list{};
  lend(links, list.links);
  checked(dds_write(writer, &list), "publish");
}

}  // namespace vfnav::ros2
