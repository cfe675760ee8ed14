#include "adapters/ros2/participant.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdlib>
#include <map>
#include <mutex>

namespace vfnav::ros2 {
namespace {

constexpr int highest_domain = 232;  // past it, DDS runs out of UDP ports

/// Discovery is by unicast to the ports that this computer's participants take in turn.
constexpr const char* loopback_configuration = R"(<CycloneDDS><Domain>
  <General>
    <Interfaces><NetworkInterface address="127.0.0.1" multicast="false"/></Interfaces>
    <AllowMulticast>false</AllowMulticast>
  </General>
  <Discovery>
    <ParticipantIndex>auto</ParticipantIndex>
    <MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>
    <Peers><Peer address="127.0.0.1"/></Peers>
  </Discovery>
</Domain></CycloneDDS>)";

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

int domain_of(const Network& network) {
  const std::string_view text = environment("ROS_DOMAIN_ID");
  if (network.domain >= 0 || text.empty()) return std::max(network.domain, 0);
  int domain = -1;
  if (std::from_chars(text.begin(), text.end(), domain).ptr != text.end() || domain < 0 ||
      domain > highest_domain) {
    throw std::runtime_error(
        fmt::format("ROS_DOMAIN_ID must be a whole number from 0 to {}", highest_domain));
  }
  return domain;
}

bool keeps_to_localhost(const Network& network) {
  const std::string_view range = environment("ROS_AUTOMATIC_DISCOVERY_RANGE");
  return network.localhost_only || environment("ROS_LOCALHOST_ONLY") == "1" ||
         range == "LOCALHOST" || range == "OFF";
}

class Domain {
 public:
  Domain(int id, bool localhost_only)
      : localhost_only_(localhost_only),
        handle_(
            checked(dds_create_domain(id, localhost_only ? loopback_configuration
                                                         : environment("CYCLONEDDS_URI").data()),
                    "join the domain")) {}
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  ~Domain() { dds_delete(handle_); }

  bool localhost_only() const { return localhost_only_; }

 private:
  bool localhost_only_;
  dds_entity_t handle_;
};

/// A process joins a domain once, so the chassis and the pose source share it.
std::shared_ptr<const Domain> join_domain(int id, bool localhost_only) {
  static std::mutex mutex;
  static std::map<int, std::weak_ptr<const Domain>> joined;
  const std::scoped_lock lock(mutex);
  std::shared_ptr<const Domain> domain = joined[id].lock();
  if (!domain) joined[id] = domain = std::make_shared<Domain>(id, localhost_only);
  if (domain->localhost_only() != localhost_only) {
    throw std::runtime_error("give the chassis and the pose the same localhost_only");
  }
  return domain;
}

using Qos = std::unique_ptr<dds_qos_t, void (*)(dds_qos_t*)>;

Qos make_qos(dds_reliability_kind_t reliability, dds_durability_kind_t durability) {
  Qos qos(dds_create_qos(), dds_delete_qos);
  dds_qset_history(qos.get(), DDS_HISTORY_KEEP_LAST, 10);
  dds_qset_reliability(qos.get(), reliability, 0);
  dds_qset_durability(qos.get(), durability);
  dds_qset_ignorelocal(qos.get(), DDS_IGNORELOCAL_PARTICIPANT);
  return qos;
}

}  // namespace

Parameters Network::after(Parameters keys) {
  keys.push_back({.name = "domain",
                  .value = &domain,
                  .range = from_to(-1, highest_domain),
                  .help = "the DDS domain; -1 takes ROS_DOMAIN_ID, or else 0"});
  keys.push_back({.name = "localhost_only",
                  .value = &localhost_only,
                  .help = "keep to loopback, without multicast; ROS_LOCALHOST_ONLY=1 does too"});
  return keys;
}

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
                "this is no ROS topic name; write letters, digits and underscores between "
                "slashes, such as /robot_1/cmd_vel");
}

dds_return_t checked(dds_return_t result, std::string_view doing) {
  if (result >= 0) return result;
  throw std::runtime_error(fmt::format("DDS cannot {}: {}", doing, dds_strretcode(result)));
}

Participant::Participant(const Network& network)
    : domain_id_(domain_of(network)),
      domain_(join_domain(domain_id_, keeps_to_localhost(network))),
      handle_(checked(dds_create_participant(domain_id_, nullptr, nullptr), "take part")) {}

Participant::~Participant() { dds_delete(handle_); }

dds_entity_t Participant::open_topic(const std::string& topic,
                                     const dds_topic_descriptor_t& type) const {
  const std::string name = (topic.starts_with('/') ? "rt" : "rt/") + topic;
  return checked(dds_create_topic(handle_, &type, name.c_str(), nullptr, nullptr), "open " + topic);
}

dds_entity_t Participant::writer(const std::string& topic,
                                 const dds_topic_descriptor_t& type) const {
  const Qos qos = make_qos(DDS_RELIABILITY_RELIABLE, DDS_DURABILITY_VOLATILE);
  return checked(dds_create_writer(handle_, open_topic(topic, type), qos.get(), nullptr),
                 "publish " + topic);
}

dds_entity_t Participant::reader(const std::string& topic,
                                 const dds_topic_descriptor_t& type) const {
  const Qos qos = make_qos(DDS_RELIABILITY_BEST_EFFORT, DDS_DURABILITY_VOLATILE);
  return checked(dds_create_reader(handle_, open_topic(topic, type), qos.get(), nullptr),
                 "subscribe to " + topic);
}

dds_entity_t Participant::latched_reader(const std::string& topic,
                                         const dds_topic_descriptor_t& type) const {
  const Qos qos = make_qos(DDS_RELIABILITY_RELIABLE, DDS_DURABILITY_TRANSIENT_LOCAL);
  return checked(dds_create_reader(handle_, open_topic(topic, type), qos.get(), nullptr),
                 "subscribe to " + topic);
}

bool has_subscriber(dds_entity_t writer) {
  return checked(dds_get_matched_subscriptions(writer, nullptr, 0), "count subscribers") > 0;
}

bool has_publisher(dds_entity_t reader) {
  return checked(dds_get_matched_publications(reader, nullptr, 0), "count publishers") > 0;
}

ros_Header header_now(std::string& frame) {
  const dds_time_t now = dds_time();
  return {.seconds = static_cast<std::int32_t>(now / DDS_NSECS_IN_SEC),
          .nanoseconds = static_cast<std::uint32_t>(now % DDS_NSECS_IN_SEC),
          .frame = frame.data()};
}

}  // namespace vfnav::ros2
