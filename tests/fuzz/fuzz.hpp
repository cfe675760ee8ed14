// A fuzz target includes this once, and defines `fuzz`.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/scanner.hpp"

void fuzz(std::string_view input);

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// The frames in `stream`, which must be the same however it is split.
inline std::vector<std::string> frames_in(vfnav::protocols::Matcher match,
                                          std::string_view stream) {
  const auto in_pieces_of = [&](std::size_t piece) {
    vfnav::protocols::Scanner scanner(match);
    std::vector<std::string> frames;
    for (std::size_t at = 0; at < stream.size(); at += piece) {
      scanner.feed(stream.substr(at, piece));
      while (const auto frame = scanner.next()) frames.emplace_back(*frame);
    }
    return frames;
  };
  std::vector<std::string> frames = in_pieces_of(vfnav::protocols::Scanner::max_feed);
  require(frames == in_pieces_of(1 + stream.size() % 13));
  return frames;
}

/// Whatever `noise` is, `frame` is found again when it has been repeated for 600 bytes.
inline void require_recovery(vfnav::protocols::Matcher match, std::string_view noise,
                             std::string_view frame) {
  std::string stream(noise);
  while (stream.size() < noise.size() + 600) stream += frame;
  const std::vector<std::string> frames = frames_in(match, stream);
  require(!frames.empty() && frames.back() == frame);
}
