// An NMEA heading has no time, so it belongs to the position of its own burst of sentences. Most
// receivers send it after that position, and some send it before. The idle line between two bursts
// tells which. How long after the position it comes tells nothing: other sentences can push it late
// into the epoch.
#pragma once

#include <algorithm>
#include <optional>

namespace vfnav::vehicles {

/// Each `gap` is the longest time without a byte since the previous heading or position, in s.
class SentenceOrder {
 public:
  bool heading_comes_first() const { return votes_ > 0; }

  void add_heading(double gap) { gap_before_heading_ = gap; }

  /// `epoch` is the time between positions.
  void add_position(double gap, double epoch) {
    if (!gap_before_heading_) return;
    constexpr double usb_latency = 0.02;  // s: a USB converter holds bytes back for up to 16 ms
    constexpr double clear_ratio = 3;
    constexpr int max_votes = 5;  // so that a stall of this computer does not change the order
    if (gap > std::min(*gap_before_heading_, std::max(usb_latency, epoch / 5))) {
      votes_ = std::max(votes_ - 1, -max_votes);
    } else if (*gap_before_heading_ > clear_ratio * gap) {
      votes_ = std::min(votes_ + 1, max_votes);
    }
    gap_before_heading_.reset();
  }

 private:
  std::optional<double> gap_before_heading_;
  int votes_ = 0;  ///< bursts that began with the heading, less those that began with the position
};

}  // namespace vfnav::vehicles
