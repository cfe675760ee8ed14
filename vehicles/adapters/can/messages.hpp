// Signals to frames and back, with a profile's counters and checksums, for either end of the bus.
// The profile must outlive both classes.
#pragma once

#include <span>
#include <utility>

#include "adapters/can/profile.hpp"

namespace vfnav::vehicles::can {

class Outbox {
 public:
  explicit Outbox(const Profile& profile);

  /// Signals that are not set go out as zero bits.
  void set(const SignalRef& ref, double value);
  void set(const std::vector<Setting>& settings);
  void set(const Channel& channel, double si_value);
  /// Only the sign's own signal, if the channel has one.
  void set_sign(const Channel& channel, double si_value);

  /// The sealed frames of the messages that were set, in that order. They are valid until the next
  /// call. A message that `is_wanted` turns down is dropped, and not counted.
  template <class Filter>
  std::span<const protocols::CanFrame> take_frames(const Filter& is_wanted) {
    frames_.clear();
    for (const Due& due : std::span(due_).first(std::exchange(due_count_, 0))) {
      if (is_wanted(*due.message)) frames_.push_back(sealed(due));
    }
    return frames_;
  }

  std::span<const protocols::CanFrame> take_frames() {
    return take_frames([](const protocols::dbc::Message& /*message*/) { return true; });
  }

 private:
  struct Due {
    const protocols::dbc::Message* message = nullptr;
    protocols::CanFrame frame{};
  };

  protocols::CanFrame sealed(Due due);

  const Profile* profile_;
  std::vector<Due> due_;
  std::size_t due_count_ = 0;
  std::vector<protocols::CanFrame> frames_;
  std::vector<std::uint64_t> counts_;  ///< one for each of the profile's counters
};

class Inbox {
 public:
  explicit Inbox(const Profile& profile);

  /// Does nothing for a reference to no signal.
  void watch(const SignalRef& ref);
  void watch(const Channel& channel);

  /// False for a frame that is not watched, is cut short, has a bad checksum or repeats its count.
  bool take(const protocols::CanFrame& frame, double now);

  /// The last value of a watched signal.
  std::optional<Reading> reading(const SignalRef& ref) const;
  std::optional<Reading> reading(const Channel& channel) const;

 private:
  struct Watched {
    SignalRef ref;
    std::optional<Reading> last{};
  };

  bool is_sound(const protocols::CanFrame& frame);

  const Profile* profile_;
  std::vector<Watched> watched_;
  std::vector<std::optional<std::uint64_t>> counts_;
};

}  // namespace vfnav::vehicles::can
