#include "protocols/can_frame.hpp"

#include <cctype>

namespace vfnav::protocols {
namespace {

constexpr unsigned id_digits(bool extended) { return extended ? 8 : 3; }

void append_data(Bytes<32>& text, const CanFrame& frame) {
  for (std::size_t index = 0; index < frame.length; ++index) text.append_hex(frame.data[index], 2);
}

}  // namespace

Bytes<32> candump_text(const CanFrame& frame) {
  Bytes<32> text;
  text.append_hex(frame.id, id_digits(frame.extended));
  text.push('#');
  append_data(text, frame);
  return text;
}

Bytes<32> slcan::encode(const CanFrame& frame) {
  Bytes<32> line;
  line.push(frame.extended ? 'T' : 't');
  line.append_hex(frame.id, id_digits(frame.extended));
  line.append_hex(frame.length, 1);
  append_data(line, frame);
  line.push('\r');
  return line;
}

std::optional<std::size_t> slcan::match(std::string_view bytes) {
  constexpr std::size_t timestamp_digits = 4;
  constexpr std::size_t longest = 1 + 8 + 1 + 16 + timestamp_digits;
  const bool extended = bytes[0] == 'T' || bytes[0] == 'x';  // CANdapter writes x
  if (!extended && bytes[0] != 't') return 0;

  std::size_t end = 1;
  while (end < bytes.size() && end <= longest && std::isxdigit(byte_at(bytes, end)) != 0) ++end;
  if (end > longest) return 0;
  if (end == bytes.size()) return std::nullopt;

  const std::size_t data_start = 2 + id_digits(extended);
  if (bytes[end] != '\r' || end < data_start) return 0;
  const std::size_t length = *hex_field(bytes.substr(data_start - 1, 1));
  const std::size_t data_end = data_start + 2 * length;
  const bool fits = length <= 8 && (end == data_end || end == data_end + timestamp_digits);
  const std::uint32_t id = *hex_field(bytes.substr(1, id_digits(extended)));
  return fits && id < (1U << (extended ? 29U : 11U)) ? end + 1 : 0;
}

CanFrame slcan::decode(std::string_view line) {
  CanFrame frame{.extended = line[0] != 't'};
  const std::size_t digits = id_digits(frame.extended);
  frame.id = *hex_field(line.substr(1, digits));
  frame.length = static_cast<std::uint8_t>(line[1 + digits] - '0');
  for (std::size_t index = 0; index < frame.length; ++index) {
    frame.data[index] =
        static_cast<std::uint8_t>(*hex_field(line.substr(2 + digits + 2 * index, 2)));
  }
  return frame;
}

std::optional<int> slcan::bitrate_code(int bitrate) {
  constexpr std::array rates{10'000, 20'000, 50'000, 100'000, 125'000, 250'000, 500'000};
  if (bitrate == 1'000'000) return 8;
  const auto* found = std::ranges::find(rates, bitrate);
  if (found == rates.end()) return std::nullopt;
  return static_cast<int>(found - rates.begin());
}

}  // namespace vfnav::protocols
