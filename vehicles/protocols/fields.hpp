// Numbers in text and binary frames. Nothing here allocates.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

namespace vfnav::protocols {

/// A short frame, built in place. What does not fit is cut off.
template <std::size_t capacity>
class Bytes {
 public:
  void push(std::uint64_t byte) {
    if (size_ < capacity) data_[size_++] = static_cast<char>(byte & 0xFFU);
  }
  void append(std::string_view bytes) {
    for (const char byte : bytes) push(static_cast<unsigned char>(byte));
  }
  void append_hex(std::uint64_t value, unsigned digits) {
    while (digits-- > 0) push("0123456789ABCDEF"[(value >> (4 * digits)) & 0xFU]);
  }
  void append_big_endian(std::uint64_t value, unsigned count) {
    while (count-- > 0) push(value >> (8 * count));
  }

  std::string_view view() const { return {data_.data(), size_}; }

 private:
  std::array<char, capacity> data_{};
  std::size_t size_ = 0;
};

inline std::uint8_t byte_at(std::string_view bytes, std::size_t index) {
  return static_cast<std::uint8_t>(bytes[index]);
}

inline std::uint64_t big_endian(std::string_view bytes, std::size_t offset, std::size_t count) {
  std::uint64_t value = 0;
  for (std::size_t index = 0; index < count; ++index) {
    value = value << 8U | byte_at(bytes, offset + index);
  }
  return value;
}

inline std::uint64_t little_endian(std::string_view bytes, std::size_t offset, std::size_t count) {
  std::uint64_t value = 0;
  while (count-- > 0) value = value << 8U | byte_at(bytes, offset + count);
  return value;
}

/// Hexadecimal digits and nothing else.
inline std::optional<std::uint32_t> hex_field(std::string_view text) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// A finite number and nothing else.
inline std::optional<double> number_field(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

/// The first `count` comma-separated fields; those that are missing are empty.
template <std::size_t count>
std::array<std::string_view, count> split_fields(std::string_view text) {
  std::array<std::string_view, count> fields{};
  for (std::string_view& field : fields) {
    field = text.substr(0, text.find(','));
    text.remove_prefix(std::min(text.size(), field.size() + 1));
  }
  return fields;
}

/// A Matcher for a mark, printable text, a star, and `digits` hex digits of the text's checksum.
template <class Checksum>
std::optional<std::size_t> match_starred(std::string_view bytes, std::size_t max_length,
                                         std::size_t digits, Checksum checksum) {
  for (std::size_t index = 1; index < bytes.size(); ++index) {
    const std::uint8_t byte = byte_at(bytes, index);
    if (index > max_length || byte < ' ' || byte > '~' || bytes[index] == bytes[0]) return 0;
    if (byte != '*') continue;
    if (bytes.size() <= index + digits) break;
    const bool sound =
        hex_field(bytes.substr(index + 1, digits)) == checksum(bytes.substr(1, index - 1));
    return sound ? index + 1 + digits : 0;
  }
  return std::nullopt;
}

}  // namespace vfnav::protocols
