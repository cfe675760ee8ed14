// Byte streams for the tests of codecs and adapters.
#pragma once

#include <gmock/gmock.h>

#include "protocols/can_frame.hpp"
#include "protocols/scanner.hpp"
#include "support/support.hpp"
#include "text/read_text.hpp"

namespace vfnav::test {

using Strings = std::vector<std::string>;

/// From "02 01 FF" or "0201FF".
inline std::string from_hex(std::string text) {
  std::erase(text, ' ');
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); at += 2) {
    bytes += static_cast<char>(std::stoi(text.substr(at, 2), nullptr, 16));
  }
  return bytes;
}

/// From "111#0096" to "t11120096\r".
inline std::string slcan_line(const std::string& candump) {
  const std::size_t mark = candump.find('#');
  return (mark == 3 ? "t" : "T") + candump.substr(0, mark) +
         std::to_string((candump.size() - mark) / 2) + candump.substr(mark + 1) + '\r';
}

inline protocols::CanFrame can_frame(const std::string& candump) {
  return protocols::slcan::decode(slcan_line(candump));
}

/// The frames of `stream`, when it arrives in pieces of `piece` bytes.
inline Strings scan(protocols::Matcher match, std::string_view stream, std::size_t piece = 4096) {
  protocols::Scanner scanner(match);
  Strings frames;
  for (std::size_t at = 0; at < stream.size(); at += piece) {
    scanner.feed(stream.substr(at, piece));
    while (const auto frame = scanner.next()) frames.emplace_back(*frame);
  }
  return frames;
}

inline std::string outside_bytes(const std::string& name) {
  return text::read_bytes(outside_file(name).value(), text::mebibyte);
}

/// Whole frames among noise, cut frames and, with `has_checksum`, frames with a flipped bit: just
/// the whole ones are found, however the stream is split.
inline void expect_resynchronisation(protocols::Matcher match, const std::string& frame,
                                     bool has_checksum) {
  Random random(1);
  const auto below = [&](std::size_t count) {
    return static_cast<std::size_t>(random.uniform(0, static_cast<double>(count)));
  };
  constexpr std::size_t count = 200;
  std::string stream;
  for (std::size_t index = 0; index < count; ++index) {
    for (std::size_t noise = below(30); noise > 0; --noise) stream += static_cast<char>(below(256));
    std::string flipped = frame;
    flipped[below(frame.size())] ^= 1;
    if (has_checksum) stream += flipped;
    stream += frame.substr(0, below(frame.size() - 1)) + frame;
  }
  stream += std::string(300, '\0');
  for (const std::size_t piece : {1, 7, 4096}) {
    EXPECT_EQ(scan(match, stream, piece), Strings(count, frame)) << "in pieces of " << piece;
  }
}

}  // namespace vfnav::test

#define NEED_OUTSIDE_FILE(name) \
  if (!vfnav::test::outside_file(name)) GTEST_SKIP() << "VFNAV_TEST_DATA lacks " << (name)
