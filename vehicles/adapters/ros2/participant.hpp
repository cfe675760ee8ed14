// A plain DDS participant that names topics, and sets their QoS, as ROS 2 does.
#pragma once

#include <dds/dds.h>
#include <messages.h>

#include <memory>
#include <string>

#include "vfnav/parameter.hpp"

namespace vfnav::ros2 {

/// Which ROS graph to join. What a scenario leaves out comes from the environment when the device
/// opens, as it does for a ROS node.
struct Network {
  int domain = -1;
  bool localhost_only = false;

  /// `keys`, and then these.
  Parameters after(Parameters keys);
};

/// Throws Refusal, at `key`, unless `topic` is a valid ROS name.
void check_topic(std::string_view key, const std::string& topic);

/// Throws std::runtime_error if a DDS call has failed.
dds_return_t checked(dds_return_t result, std::string_view doing);

/// Its readers and writers end with it. Failures throw std::runtime_error.
class Participant {
 public:
  explicit Participant(const Network& network);
  Participant(const Participant&) = delete;
  Participant& operator=(const Participant&) = delete;
  ~Participant();

  int domain() const { return domain_id_; }

  /// With ROS 2's default QoS: reliable, volatile, the last ten kept. It never waits.
  dds_entity_t writer(const std::string& topic, const dds_topic_descriptor_t& type) const;

  /// Best effort, which matches reliable and best-effort publishers alike, and never waits for an
  /// old sample. It does not hear this participant.
  dds_entity_t reader(const std::string& topic, const dds_topic_descriptor_t& type) const;

  /// It matches only publishers that keep their last message for latecomers.
  dds_entity_t latched_reader(const std::string& topic, const dds_topic_descriptor_t& type) const;

 private:
  dds_entity_t open_topic(const std::string& topic, const dds_topic_descriptor_t& type) const;

  int domain_id_;
  std::shared_ptr<const void> domain_;
  dds_entity_t handle_;
};

bool has_subscriber(dds_entity_t writer);
bool has_publisher(dds_entity_t reader);

/// A reader, and the one sample that all its messages are read into.
template <class Message>
class Subscription {
 public:
  Subscription(dds_entity_t reader, const dds_topic_descriptor_t& type)
      : reader_(reader), type_(&type) {}
  Subscription(const Subscription&) = delete;
  Subscription& operator=(const Subscription&) = delete;
  ~Subscription() { dds_sample_free(&message_, type_, DDS_FREE_CONTENTS); }

  dds_entity_t reader() const { return reader_; }

  /// The next message that has arrived, valid until the next call; or null.
  const Message* next() {
    void* sample = &message_;
    dds_sample_info_t info{};
    while (checked(dds_take(reader_, &sample, &info, 1, 1), "read") > 0) {
      if (info.valid_data) return &message_;
    }
    return nullptr;
  }

 private:
  dds_entity_t reader_;
  const dds_topic_descriptor_t* type_;
  Message message_{};
};

using Odometry = nav_msgs_msg_dds__Odometry_;
inline const dds_topic_descriptor_t& odometry_type = nav_msgs_msg_dds__Odometry__desc;

/// Stamped with the system's clock. `frame` must outlive the header.
ros_Header header_now(std::string& frame);

}  // namespace vfnav::ros2
