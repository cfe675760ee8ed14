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
  bool moves_backwards() const;
  std::string describe(const Finding& finding) const;

  const Profile* profile_;
  double wheelbase_;
  Inbox inbox_;
  std::vector<const SignalRef*> required_;  ///< what must keep coming
  std::vector<const Setting*> echoed_;
  bool has_heard_ = false;
  bool has_rival_ = false;
  Finding gravest_;
  Finding described_;
  Feedback feedback_;
};

}  // namespace vfnav::vehicles::can
