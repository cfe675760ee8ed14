#include "protocols/vesc.hpp"

namespace vfnav::protocols::vesc {
namespace {

constexpr std::uint8_t start_mark = 2;
constexpr std::uint8_t end_mark = 3;
constexpr std::size_t framing = 5;  ///< both marks, the length and the CRC

// Offsets in the payload that answers get_values.
constexpr std::size_t erpm_at = 23;
constexpr std::size_t voltage_at = 27;
constexpr std::size_t fault_at = 53;
constexpr std::size_t status_at = 73;

/// CRC-16/XMODEM
std::uint16_t crc16(std::string_view bytes) {
  unsigned crc = 0;
  for (const char byte : bytes) {
    unsigned top = (crc >> 8U ^ static_cast<std::uint8_t>(byte)) & 0xFFU;
    top ^= top >> 4U;
    crc = crc << 8U ^ top << 12U ^ top << 5U ^ top;
  }
  return static_cast<std::uint16_t>(crc);
}

/// Nothing for a byte that is no `Id`.
std::optional<unsigned> argument_size(Id id) {
  switch (id) {
    case Id::firmware_version:
    case Id::get_values:
    case Id::alive:
      return 0;
    case Id::set_servo:
      return 2;
    case Id::set_current:
    case Id::set_current_brake:
    case Id::set_rpm:
      return 4;
  }
  return std::nullopt;
}

Packet starting_with(Id id) {
  Packet payload;
  payload.push(static_cast<std::uint8_t>(id));
  return payload;
}

void pad_to(Packet& payload, std::size_t offset) {
  while (payload.view().size() < offset) payload.push(0);
}

Packet framed(const Packet& payload) {
  Packet packet;
  packet.push(start_mark);
  packet.push(payload.view().size());
  packet.append(payload.view());
  packet.append_big_endian(crc16(payload.view()), 2);
  packet.push(end_mark);
  return packet;
}

std::string_view payload_of(std::string_view packet) {
  return packet.substr(2, packet.size() - framing);
}

Id id_of(std::string_view packet) { return static_cast<Id>(byte_at(packet, 2)); }

}  // namespace

Packet encode(const Request& request) {
  Packet payload = starting_with(request.id);
  payload.append_big_endian(static_cast<std::uint32_t>(request.argument),
                            *argument_size(request.id));
  return framed(payload);
}

Packet encode(const Version& version) {
  Packet payload = starting_with(Id::firmware_version);
  payload.push(version.major_number);
  payload.push(version.minor_number);
  return framed(payload);
}

Packet encode(const Values& values) {
  Packet payload = starting_with(Id::get_values);
  pad_to(payload, erpm_at);
  payload.append_big_endian(static_cast<std::uint32_t>(values.erpm), 4);
  payload.append_big_endian(std::lround(values.voltage * 10), 2);
  pad_to(payload, fault_at);
  payload.push(values.fault);
  pad_to(payload, status_at);
  payload.push((values.timed_out ? 1U : 0U) | (values.kill_switch ? 2U : 0U));
  return framed(payload);
}

std::optional<std::size_t> match(std::string_view bytes) {
  if (byte_at(bytes, 0) != start_mark) return 0;
  if (bytes.size() < 3) return std::nullopt;
  const std::size_t length = byte_at(bytes, 1) + framing;
  if (length == framing || !argument_size(id_of(bytes))) return 0;
  if (bytes.size() < length) return std::nullopt;
  const bool sound = byte_at(bytes, length - 1) == end_mark &&
                     big_endian(bytes, length - 3, 2) == crc16(payload_of(bytes.substr(0, length)));
  return sound ? length : 0;
}

std::optional<Request> decode_request(std::string_view packet) {
  const std::size_t size = payload_of(packet).size() - 1;
  if (argument_size(id_of(packet)) != size) return std::nullopt;
  const std::uint64_t argument = big_endian(packet, 3, size);
  return Request{id_of(packet), size == 2 ? static_cast<std::int16_t>(argument)
                                          : static_cast<std::int32_t>(argument)};
}

std::optional<Version> decode_version(std::string_view packet) {
  const std::string_view payload = payload_of(packet);
  if (id_of(packet) != Id::firmware_version || payload.size() < 3) return std::nullopt;
  return Version{byte_at(payload, 1), byte_at(payload, 2)};
}

std::optional<Values> decode_values(std::string_view packet) {
  const std::string_view payload = payload_of(packet);
  if (id_of(packet) != Id::get_values || payload.size() <= fault_at) return std::nullopt;
  const unsigned status = payload.size() > status_at ? byte_at(payload, status_at) : 0;
  return Values{.erpm = static_cast<std::int32_t>(big_endian(payload, erpm_at, 4)),
                .voltage = static_cast<std::int16_t>(big_endian(payload, voltage_at, 2)) / 10.0,
                .fault = byte_at(payload, fault_at),
                .timed_out = (status & 1U) != 0,
                .kill_switch = (status & 2U) != 0};
}

std::string_view fault_name(int fault) {
  constexpr auto names = std::to_array<std::string_view>(
      {"", "overvoltage", "undervoltage", "gate driver", "overcurrent", "FETs too hot",
       "motor too hot", "gate driver overvoltage", "gate driver undervoltage",
       "processor undervoltage", "restarted by its watchdog", "encoder link",
       "encoder signal too weak", "encoder signal too strong", "corrupt flash memory",
       "offset of current sensor 1", "offset of current sensor 2", "offset of current sensor 3",
       "unbalanced currents"});
  return fault >= 0 && fault < std::ssize(names) ? names[fault] : "";
}

}  // namespace vfnav::protocols::vesc
