// A CAN chassis's frames, read through its profile as feedback.
#pragma once

#include "adapters/can/messages.hpp"

namespace vfnav::vehicles::can {

class Monitor {
 public:
  /// `profile` must outlive the monitor. `wheelbase` is the scenario's.
  Monitor(const Profile& profile, double wheelbase);

  void take(const protocols::CanFrame& frame, double now);

  /// With the gravest condition since the last conclusion.
  const Feedback& conclude();
  const Feedback& feedback() const { return feedback_; }

  /// From now on the echoes must be those of this gear. Until `end_shift`, the ones that differ
  /// between the gears may show anything.
  void begin_shift(bool to_reverse);
  void end_shift() { is_shifting_ = false; }
  /// Each echo that differs between the gears shows the selected one.
  bool shows_gear() const;

 private:
  /// Why the chassis is in its condition.
  struct Finding {
    Feedback::Condition condition = Feedback::Condition::engaged;
    const SignalRef* ref = nullptr;
    std::optional<double> value{};  ///< unset if its message has never come
    std::string_view says{};

    bool operator==(const Finding&) const = default;
  };

  void assess();
  void note(const Finding& finding);
  void check_echo(const Setting& setting);
  bool differs_between_gears(std::size_t index) const;
  bool moves_backwards() const;
  std::string describe(const Finding& finding) const;

  const Profile* profile_;
  double wheelbase_;
  Inbox inbox_;
  std::vector<const SignalRef*> required_;  ///< what must keep coming
  bool in_reverse_ = false;
  bool is_shifting_ = false;
  bool has_heard_ = false;
  bool has_rival_ = false;
  Finding gravest_;
  Finding described_;
  Feedback feedback_;
};

}  // namespace vfnav::vehicles::can
