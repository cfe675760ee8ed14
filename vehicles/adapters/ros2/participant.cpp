#include "adapters/ros2/participant.hpp"

#include <fmt/core.h>
#include <sys/eventfd.h>

#include <map>
#include <mutex>

namespace vfnav::ros2 {
namespace {

class Domain {
 public:
  Domain(int id, std::string configuration)
      : configuration_(std::move(configuration)),
        handle_(checked(dds_create_domain(id, configuration_.c_str()), "join the domain")) {}
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  ~Domain() { dds_delete(handle_); }

  const std::string& configuration() const { return configuration_; }

 private:
  std::string configuration_;
  dds_entity_t handle_;
};

/// A process joins a domain once, so its devices share it.
std::shared_ptr<const Domain> join_domain(int id, const std::string& configuration) {
  static std::mutex mutex;
  static std::map<int, std::weak_ptr<const Domain>> joined;
  const std::scoped_lock lock(mutex);
  std::shared_ptr<const Domain> domain = joined[id].lock();
  if (!domain) joined[id] = domain = std::make_shared<Domain>(id, configuration);
  if (domain->configuration() != configuration) {
    throw std::runtime_error("give every ros2 device the same localhost_only");
  }
  return domain;
}

using Qos = std::unique_ptr<dds_qos_t, void (*)(dds_qos_t*)>;

Qos make_qos(Participant::Delivery delivery, int depth) {
  using enum Participant::Delivery;
  Qos qos(dds_create_qos(), dds_delete_qos);
  dds_qset_history(qos.get(), DDS_HISTORY_KEEP_LAST, depth);
  dds_qset_reliability(
      qos.get(), delivery == best_effort ? DDS_RELIABILITY_BEST_EFFORT : DDS_RELIABILITY_RELIABLE,
      0);
  dds_qset_durability(
      qos.get(), delivery == latched ? DDS_DURABILITY_TRANSIENT_LOCAL : DDS_DURABILITY_VOLATILE);
  dds_qset_ignorelocal(qos.get(), DDS_IGNORELOCAL_PARTICIPANT);
  return qos;
}

}  // namespace

void check_topic(std::string_view key, const std::string& topic) {
  bool valid = !topic.empty() && topic.size() < 250 && topic.back() != '/';
  char previous = '/';
  for (const char letter : std::string_view(topic).substr(topic.starts_with('/') ? 1 : 0)) {
    const bool may_start = std::isalpha(static_cast<unsigned char>(letter)) != 0 || letter == '_';
    const bool may_follow = letter == '/' || (letter >= '0' && letter <= '9');
    valid = valid && (may_start || (may_follow && previous != '/'));
    previous = letter;
  }
  if (valid) return;
  throw Refusal(key,
                "this is not a valid ROS topic name; write letters, digits and underscores between "
                "slashes, such as /robot_1/cmd_vel");
}

dds_return_t checked(dds_return_t result, std::string_view doing) {
  if (result >= 0) return result;
  throw std::runtime_error(fmt::format("DDS cannot {}: {}", doing, dds_strretcode(result)));
}

Participant::Participant(const Network& network)
    : domain_id_(domain_of(network)),
      domain_(join_domain(domain_id_, configuration_of(network))),
      handle_(checked(dds_create_participant(domain_id_, nullptr, nullptr), "take part")) {}

Participant::~Participant() { dds_delete(handle_); }

dds_entity_t Participant::open_topic(const std::string& topic,
                                     const dds_topic_descriptor_t& type) const {
  const std::string name = (topic.starts_with('/') ? "rt" : "rt/") + topic;
  return checked(dds_create_topic(handle_, &type, name.c_str(), nullptr, nullptr), "open " + topic);
}

dds_entity_t Participant::writer(const std::string& topic, const dds_topic_descriptor_t& type,
                                 Delivery delivery) const {
  const Qos qos = make_qos(delivery, delivery == Delivery::latched ? 1 : 10);
  return checked(dds_create_writer(handle_, open_topic(topic, type), qos.get(), nullptr),
                 "publish " + topic);
}

dds_entity_t Participant::reader(const std::string& topic, const dds_topic_descriptor_t& type,
                                 Delivery delivery, int depth) const {
  const Qos qos = make_qos(delivery, depth);
  return checked(dds_create_reader(handle_, open_topic(topic, type), qos.get(), nullptr),
                 "subscribe to " + topic);
}

void Bell::ring_for(dds_entity_t reader) {
  descriptor_ = links::Descriptor(::eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC));
  const std::unique_ptr<dds_listener_t, void (*)(dds_listener_t*)> listener(
      dds_create_listener(this), dds_delete_listener);
  dds_lset_data_available(listener.get(), [](dds_entity_t /*reader*/, void* bell) {
    ::eventfd_write(static_cast<Bell*>(bell)->descriptor(), 1);
  });
  checked(dds_set_listener(reader, listener.get()), "listen");
}

void Bell::reset() const {
  eventfd_t rings = 0;
  ::eventfd_read(descriptor(), &rings);
}

bool has_subscriber(dds_entity_t writer) {
  return checked(dds_get_matched_subscriptions(writer, nullptr, 0), "count subscribers") > 0;
}

bool has_publisher(dds_entity_t reader) {
  return checked(dds_get_matched_publications(reader, nullptr, 0), "count publishers") > 0;
}

std::string silence_on(const Participant& participant, dds_entity_t reader, std::string_view topic,
                       std::string_view type) {
  return fmt::format(
      "{} on {} in domain {}; check the topic and ROS_DOMAIN_ID",
      has_publisher(reader) ? "nothing is sent" : fmt::format("no node has {}", type), topic,
      participant.domain());
}

dds_time_t stamp_of(const ros_Header& header) {
  return header.seconds * DDS_NSECS_IN_SEC + header.nanoseconds;
}

ros_Header make_header(dds_time_t stamp, std::string& frame) {
  return {.seconds = static_cast<std::int32_t>(stamp / DDS_NSECS_IN_SEC),
          .nanoseconds = static_cast<std::uint32_t>(stamp % DDS_NSECS_IN_SEC),
          .frame = frame.data()};
}

}  // namespace vfnav::ros2
