// What the lidar, the map and the goals share: one topic to read, the transforms, and the plan.
#pragma once

#include "adapters/ros2/transforms.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::ros2 {

class LiveNode {
 public:
  /// The defaults of the two topics. No plan is published on an empty one.
  LiveNode(std::string topic, std::string plan_topic)
      : topic_(std::move(topic)), plan_topic_(std::move(plan_topic)) {}

  /// The topic, with `topic_help`, then `keys`, and then the rest.
  Parameters parameters(std::string_view topic_help, Parameters keys);
  /// Throws Refusal.
  void check() const;

  void set_frames(const Frames& frames);
  /// Gives the topic's reader.
  dds_entity_t open(const Tap& tap, const dds_topic_descriptor_t& type,
                    Participant::Delivery delivery, int depth);
  int descriptor() const { return bell_.descriptor(); }
  /// Call it before the topic is read.
  void receive(double now);
  std::string silence(std::string_view type) const;
  void publish_plan(std::span<const Pose> path);

  /// Where `frame` lies in the scenario's frame.
  protocols::TransformTree::Found locate(std::string_view frame, double now) const;
  /// Throws std::runtime_error unless the scenario's frame has a name.
  void require_fixed_frame() const;

  const std::string& topic() const { return topic_; }
  const Network& network() const { return network_; }
  const Frames& frames() const { return frames_; }
  const Tap& tap() const { return tap_; }
  const protocols::TransformTree& tree() const { return transforms_->tree(); }
  bool publishes_plan() const { return !plan_topic_.empty(); }

 private:
  std::string topic_;
  std::string plan_topic_;
  std::string frame_;
  TransformSettings transform_settings_;
  Network network_;

  Frames frames_;
  Tap tap_;
  Bell bell_;
  std::optional<Participant> participant_;
  std::optional<Transforms> transforms_;
  dds_entity_t reader_ = 0;
  dds_entity_t plan_writer_ = 0;
};

/// `Kind` is one of the kinds of LiveSource.
template <class Kind>
class Ros2Source : public Kind {
 public:
  void configure(const Context& /*context*/) override { node_.check(); }
  void set_frames(const Frames& frames) override { node_.set_frames(frames); }
  int descriptor() const override { return node_.descriptor(); }
  void planned(std::span<const Pose> path) override { node_.publish_plan(path); }

 protected:
  Ros2Source(std::string topic, std::string plan_topic)
      : node_(std::move(topic), std::move(plan_topic)) {}

  LiveNode& node() { return node_; }
  const LiveNode& node() const { return node_; }

 private:
  LiveNode node_;
};

}  // namespace vfnav::ros2
