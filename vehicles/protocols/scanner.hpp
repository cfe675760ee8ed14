// Finds whole frames in a stream that may be split, joined, corrupt or mere noise.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vfnav::protocols {

/// The length of the sound frame that `bytes` start with; 0 if they start with none; nothing if
/// only more bytes can tell. `bytes` is never empty.
using Matcher = std::optional<std::size_t> (*)(std::string_view bytes);

class Scanner {
 public:
  /// Fed at most this much between drains, it never allocates.
  static constexpr std::size_t max_feed = 4096;

  explicit Scanner(Matcher match) : match_(match) { buffer_.reserve(2 * max_feed); }

  void feed(std::string_view bytes) {
    buffer_.erase(0, start_);
    start_ = 0;
    buffer_ += bytes;
  }

  /// Valid until the next `feed`. After a bad frame the search resumes at its second byte.
  std::optional<std::string_view> next() {
    for (; start_ < buffer_.size(); ++start_) {
      const std::string_view rest = std::string_view(buffer_).substr(start_);
      const std::optional<std::size_t> length = match_(rest);
      if (!length) break;
      if (*length == 0) continue;
      start_ += *length;
      return rest.substr(0, *length);
    }
    return std::nullopt;
  }

 private:
  Matcher match_;
  std::string buffer_;
  std::size_t start_ = 0;
};

}  // namespace vfnav::protocols
