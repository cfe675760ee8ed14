// How the test robot's nodes reach each other: by Fast DDS, on loopback.
#pragma once

#include <fastcdr/Cdr.h>
#include <fastdds/rtps/transport/test_UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

#include <array>
#include <chrono>
#include <cmath>
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>

namespace peer {

namespace dds = eprosima::fastdds::dds;
namespace rtps = eprosima::fastrtps::rtps;
using eprosima::fastcdr::Cdr;

/// A sample of any type is the function that writes it to, or reads it from, a CDR stream.
using Sample = std::function<void(Cdr&)>;

class NamedType final : public dds::TopicDataType {
 public:
  NamedType(const std::string& name, std::uint32_t size) {
    setName(name.c_str());
    m_typeSize = size;
    m_isGetKeyDefined = false;
    auto_fill_type_object(false);
    auto_fill_type_information(false);
  }

  bool serialize(void* sample, rtps::SerializedPayload_t* payload) override {
    eprosima::fastcdr::FastBuffer buffer(reinterpret_cast<char*>(payload->data), payload->max_size);
    Cdr stream(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
    stream.serialize_encapsulation();
    (*static_cast<Sample*>(sample))(stream);
    payload->encapsulation = CDR_LE;
    payload->length = static_cast<std::uint32_t>(stream.getSerializedDataLength());
    return true;
  }

  bool deserialize(rtps::SerializedPayload_t* payload, void* sample) override {
    eprosima::fastcdr::FastBuffer buffer(reinterpret_cast<char*>(payload->data), payload->length);
    Cdr stream(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
    stream.read_encapsulation();
    (*static_cast<Sample*>(sample))(stream);
    return true;
  }

  std::function<std::uint32_t()> getSerializedSizeProvider(void* /*sample*/) override {
    return [this] { return m_typeSize; };
  }
  void* createData() override {
    return new Sample([](Cdr& /*stream*/) {});
  }
  void deleteData(void* sample) override { delete static_cast<Sample*>(sample); }
  bool getKey(void* /*sample*/, rtps::InstanceHandle_t* /*key*/, bool /*md5*/) override {
    return false;
  }
};

/// While it is set, the messages that this thread sends are lost, as on a poor wireless link.
inline thread_local bool loses_messages = false;

/// Giving a unicast locator for discovery is what turns multicast off.
inline dds::DomainParticipant* join_on_loopback(int domain) {
  auto transport = std::make_shared<eprosima::fastdds::rtps::test_UDPv4TransportDescriptor>();
  transport->messages_filter_ = [](rtps::CDRMessage_t& /*message*/) { return loses_messages; };
  transport->interfaceWhiteList = {"127.0.0.1"};
  rtps::Locator_t loopback;
  rtps::IPLocator::setIPv4(loopback, "127.0.0.1");
  dds::DomainParticipantQos qos;
  qos.transport().use_builtin_transports = false;
  qos.transport().user_transports = {transport};
  qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);
  qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
  return dds::DomainParticipantFactory::get_instance()->create_participant(domain, qos);
}

/// rmw_qos_profile_default.
template <class Qos>
Qos ros_default_qos() {
  Qos qos;
  qos.history().depth = 10;
  qos.reliability().kind = dds::RELIABLE_RELIABILITY_QOS;
  qos.durability().kind = dds::VOLATILE_DURABILITY_QOS;
  qos.data_sharing().off();
  return qos;
}

inline double monotonic_time() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// `size` is the most bytes that a message has.
inline dds::Topic* open_topic(dds::DomainParticipant* participant, const std::string& name,
                              const std::string& type, std::uint32_t size = 1024) {
  if (participant->find_type(type).empty())
    dds::TypeSupport(new NamedType(type, size)).register_type(participant);
  return participant->create_topic(name, type, dds::TOPIC_QOS_DEFAULT);
}

inline void write_header(Cdr& stream, double stamp, const std::string& frame) {
  stream << static_cast<std::int32_t>(stamp)
         << static_cast<std::uint32_t>(std::fmod(stamp, 1) * 1e9) << frame;
}

/// Planar, as the robot moves.
struct Place {
  double x = 0;
  double y = 0;
  double heading = 0;

  void advance(double distance, double turn) {
    x += distance * std::cos(heading + turn / 2);
    y += distance * std::sin(heading + turn / 2);
    heading += turn;
  }

  /// As a Pose or a Transform.
  std::array<double, 7> in_space() const {
    return {x, y, 0, 0, 0, std::sin(heading / 2), std::cos(heading / 2)};
  }
};

}  // namespace peer
