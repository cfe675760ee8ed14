// An aircraft's safe state: the autopilot circles by itself, where the aircraft is.
#pragma once

#include "adapters/mavlink/link.hpp"

namespace vfnav::mavlink {

/// What the link fails to send is thrown, and tried again at the next call.
class HandBack {
 public:
  /// `place` is the last position that was good enough to steer by.
  HandBack(Link& link, std::optional<GlobalPositionInt> place) : link_(&link), place_(place) {}

  /// Levels the wings and asks to circle at `place`, until that is answered. Both work in GUIDED
  /// alone, so they go even if the autopilot is not heard.
  void circle(double now);

  void take(const CommandAck& ack);

  /// This is obeyed in any mode, and could undo the pilot's choice. So call it only in direct
  /// answer to a heartbeat that says GUIDED.
  void request_loiter();

 private:
  Link* link_;
  std::optional<GlobalPositionInt> place_;
  /// Each one that arrives keeps the wings level for 3 s more, so they are few.
  int repeats_left_ = 4;
  double due_ = 0;
};

}  // namespace vfnav::mavlink
