// A plain DDS participant that names topics, and sets their QoS, as ROS 2 does.
#pragma once

#include <dds/dds.h>
#include <messages.h>

#include <cmath>
#include <memory>
#include <string>

#include "adapters/ros2/discovery.hpp"

namespace vfnav::ros2 {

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

  /// With ROS 2's default QoS: reliable, volatile, the last ten kept. A new message replaces
  /// the oldest, so a subscriber that has stalled neither blocks it nor makes it fail.
  dds_entity_t writer(const std::string& topic, const dds_topic_descriptor_t& type) const;

  /// Which publishers a reader matches, and what it gets from them.
  enum class Delivery {
    best_effort,  ///< every publisher; it never waits for an old message
    reliable,     ///< reliable ones, which send a lost message again
    latched,      ///< reliable ones that also keep their last message for latecomers
  };

  /// It does not hear this participant.
  dds_entity_t reader(const std::string& topic, const dds_topic_descriptor_t& type,
                      Delivery delivery = Delivery::best_effort) const;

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

/// Stamps are in ns.
inline dds_time_t from_seconds(double seconds) { return std::llround(seconds * 1e9); }
dds_time_t stamp_of(const ros_Header& header);
/// `frame` must outlive the header.
ros_Header make_header(dds_time_t stamp, std::string& frame);

}  // namespace vfnav::ros2
