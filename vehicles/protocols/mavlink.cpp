#include "protocols/mavlink.hpp"

#include <bit>
#include <cstring>

namespace vfnav::protocols::mavlink {
namespace {

static_assert(std::endian::native == std::endian::little, "fields are copied as they lie");

constexpr std::uint8_t version_1_mark = 0xFE;
constexpr std::uint8_t version_2_mark = 0xFD;
constexpr std::uint8_t signed_flag = 1;
constexpr std::size_t signature_size = 13;
/// It leaves room for extensions, yet a damaged length cannot hold the search up for long.
constexpr std::size_t longest_payload = 96;

using Payload = std::array<char, longest_payload>;

/// CRC-16/MCRF4XX.
std::uint16_t frame_checksum(std::string_view bytes, std::uint8_t extra) {
  unsigned crc = 0xFFFF;
  const auto add = [&](std::uint8_t byte) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0x8408U : 0U);
  };
  for (const char byte : bytes) add(static_cast<std::uint8_t>(byte));
  add(extra);
  return static_cast<std::uint16_t>(crc);
}

template <std::size_t index = 0>
std::optional<Message> blank_message(std::uint64_t id) {
  if constexpr (index == std::variant_size_v<Message>) {
    return std::nullopt;
  } else {
    using Candidate = std::variant_alternative_t<index, Message>;
    return Candidate::kind.id == id ? Message(Candidate()) : blank_message<index + 1>(id);
  }
}

/// Calls `copy(field, offset, size)` for each of the message's fields.
template <class Copy>
void for_each_field(Message& message, Copy copy) {
  std::size_t offset = 0;
  const auto step = [&](auto& field) {
    copy(static_cast<void*>(&field), offset, sizeof field);
    offset += sizeof field;
  };
  std::visit(
      [&](auto& known) { std::apply([&](auto&... all) { (step(all), ...); }, known.fields()); },
      message);
}

bool is_version_2(std::string_view frame) { return byte_at(frame, 0) == version_2_mark; }
std::size_t header_size(std::string_view frame) { return is_version_2(frame) ? 10 : 6; }
std::uint64_t message_id(std::string_view frame) {
  return is_version_2(frame) ? little_endian(frame, 7, 3) : byte_at(frame, 5);
}

}  // namespace

Frame encode(const Packet& packet) {
  Message message = packet.message;
  Payload payload{};
  for_each_field(message, [&](const void* field, std::size_t offset, std::size_t size) {
    std::memcpy(&payload.at(offset), field, size);
  });
  std::size_t length = payload.size();
  while (length > 1 && payload[length - 1] == 0) --length;

  const Kind kind = kind_of(message);
  Frame frame;
  for (const std::size_t byte : std::to_array<std::size_t>(
           {version_2_mark, length, 0, 0, packet.sequence, packet.sender.system,
            packet.sender.component, kind.id, kind.id >> 8U, kind.id >> 16U})) {
    frame.push(byte);
  }
  frame.append({payload.data(), length});
  const std::uint16_t crc = frame_checksum(frame.view().substr(1), kind.crc_extra);
  frame.push(crc);
  frame.push(crc >> 8U);
  return frame;
}

std::optional<std::size_t> match(std::string_view bytes) {
  if (!is_version_2(bytes) && byte_at(bytes, 0) != version_1_mark) return 0;
  if (bytes.size() < header_size(bytes)) return std::nullopt;
  const std::optional<Message> message = blank_message(message_id(bytes));
  const std::uint8_t flags = is_version_2(bytes) ? byte_at(bytes, 2) : 0;
  if (!message || flags > signed_flag || byte_at(bytes, 1) > longest_payload) return 0;

  const std::size_t end = header_size(bytes) + byte_at(bytes, 1);
  const std::size_t length = end + 2 + (flags == signed_flag ? signature_size : 0);
  if (bytes.size() < length) return std::nullopt;
  const std::uint16_t crc = frame_checksum(bytes.substr(1, end - 1), kind_of(*message).crc_extra);
  return little_endian(bytes, end, 2) == crc ? length : 0;
}

Packet decode(std::string_view frame) {
  const std::size_t sequence = is_version_2(frame) ? 4 : 2;
  Packet packet{.sender = {byte_at(frame, sequence + 1), byte_at(frame, sequence + 2)},
                .sequence = byte_at(frame, sequence),
                .message = blank_message(message_id(frame)).value()};
  Payload payload{};  // a sender cuts off the zeros at the end
  frame.copy(payload.data(), byte_at(frame, 1), header_size(frame));
  for_each_field(packet.message, [&](void* field, std::size_t offset, std::size_t size) {
    std::memcpy(field, &payload.at(offset), size);
  });
  return packet;
}

ParameterName parameter_name(std::string_view text) {
  ParameterName name{};
  text.copy(name.data(), name.size());
  return name;
}

std::string_view text_of(const ParameterName& name) {
  return {name.begin(), std::ranges::find(name, '\0')};
}

}  // namespace vfnav::protocols::mavlink
