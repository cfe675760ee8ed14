// A plain DDS participant that names topics, and sets their QoS, as ROS 2 does.
#pragma once

#include <dds/dds.h>
#include <messages.h>

#include <cmath>
#include <memory>
#include <span>
#include <string>

#include "adapters/ros2/discovery.hpp"
#include "links/descriptor.hpp"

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

  /// Which publishers a reader matches, and what it gets from them.
  enum class Delivery {
    best_effort,  ///< every publisher; it never waits for an old message
    reliable,     ///< reliable ones, which send a lost message again
    latched,      ///< reliable ones that also keep their last message for latecomers
  };

  /// By default with ROS 2's default QoS: reliable, volatile, the last ten kept. A new message
  /// replaces the oldest, so a subscriber that has stalled does not block it.
  dds_entity_t writer(const std::string& topic, const dds_topic_descriptor_t& type,
                      Delivery delivery = Delivery::reliable) const;

  /// It does not hear this participant, and keeps the last `depth` messages.
  dds_entity_t reader(const std::string& topic, const dds_topic_descriptor_t& type,
                      Delivery delivery = Delivery::best_effort, int depth = 10) const;

 private:
  dds_entity_t open_topic(const std::string& topic, const dds_topic_descriptor_t& type) const;

  int domain_id_;
  std::shared_ptr<const void> domain_;
  dds_entity_t handle_;
};

/// A descriptor that can be read once a message has arrived. DDS's thread rings it, so it must
/// outlive the reader's participant.
class Bell {
 public:
  void ring_for(dds_entity_t reader);
  void reset() const;
  int descriptor() const { return descriptor_.get(); }

 private:
  links::Descriptor descriptor_;
};

bool has_subscriber(dds_entity_t writer);
bool has_publisher(dds_entity_t reader);
/// Why `reader` has got no message of `type`, with the remedy.
std::string silence_on(const Participant& participant, dds_entity_t reader, std::string_view topic,
                       std::string_view type);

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

/// The items of one of a message's sequences.
template <class Sequence>
auto items_of(const Sequence& sequence) {
  return std::span(sequence._buffer, sequence._length);
}

/// Makes `sequence` point to `items`, for a message that is to be written.
template <class Sequence, class Items>
void lend(Items& items, Sequence& sequence) {
  sequence._buffer = items.data();
  sequence._length = sequence._maximum = static_cast<std::uint32_t>(items.size());
}

/// Stamps are in ns.
inline dds_time_t from_seconds(double seconds) { return std::llround(seconds * 1e9); }
dds_time_t stamp_of(const ros_Header& header);
inline double seconds_of(const ros_Header& header) {
  return header.seconds + header.nanoseconds * 1e-9;
}
/// `frame` must outlive the header.
ros_Header make_header(dds_time_t stamp, std::string& frame);

}  // namespace vfnav::ros2
