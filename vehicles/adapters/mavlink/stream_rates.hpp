// Asks the autopilot for each message at its rate, and keeps it at that rate.
#pragma once

#include "adapters/mavlink/link.hpp"

namespace vfnav::mavlink {

/// A rate belongs to the autopilot's port, not to whoever asked for it. A ground station that
/// shares the port replaces ours without notice: MAVProxy does so every 15 s. So a message that is
/// late is asked for again at once.
class StreamRates {
 public:
  /// `rate`, in Hz, is the one for the position, the attitude and the airspeed.
  StreamRates(Link& link, double rate);

  void take(const Message& message, double now);

  /// Sends the requests that are due.
  void ask(double now);

  /// Whether every request has been answered, and a breach of the fence would have been heard.
  bool are_running(double now) const;

  /// Hz. It is lower than was wanted if the autopilot has denied that.
  double position_rate() const;

 private:
  struct Stream {
    Kind kind{};
    double period = 0;  ///< s
    bool may_slow_down = false;
    bool is_refused = false;
    double heard_at = -unlimited;
    double asked_at = -unlimited;
    double patience = 0;  ///< s from one request to the next, while it stays late

    /// s between two messages, past which the second is late.
    double longest_gap() const;
  };

  void take_answer(CommandAck::Result result, double now);
  void request(Stream& stream, double now);

  Link* link_;
  std::array<Stream, 7> streams_;
  /// An answer does not name its message, so the first requests go one at a time.
  std::size_t answered_ = 0;
  bool awaits_answer_ = false;
  double fence_due_ = 0;  ///< by when an enabled fence has sent its first status
};

}  // namespace vfnav::mavlink
