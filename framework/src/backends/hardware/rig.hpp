// The hardware backend: a chassis and a pose source. Every call into them is watched, and what
// they throw is kept as a failure rather than passed on.
#pragma once

#include "control/controller.hpp"
#include "hardware/label.hpp"
#include "hardware/pose_tracker.hpp"
#include "hardware/recorder.hpp"
#include "hardware/watchdog.hpp"

namespace vfnav::hardware {

/// What the devices have said, as of the last `Rig::listen`.
struct Senses {
  PoseTracker tracker;
  double now = 0;  ///< s, monotonic

  std::optional<double> feedback_time{};
  Feedback::Condition condition = Feedback::Condition::standby;
  Label detail{};
  std::optional<double> battery{};
  Inputs inputs{};
  double speed = 0;  ///< m/s: the chassis's word, or else the pose source's, or else the command

  bool fix_is_unusable = false;
  Label quality{};

  /// Empty until the device's link or code first fails.
  std::string chassis_failure{};
  std::string pose_failure{};
};

class Rig final : public control::Backend {
 public:
  /// The arguments must outlive the rig. Throws InputError.
  Rig(const scenario::Scenario& scenario, Recorder& recorder, Watchdog& watchdog);

  const ChassisTraits& traits() const { return traits_; }
  const Senses& senses() const { return senses_; }
  metrics::Motion motion() const;

  void open();
  void close();
  /// Those worth waking for.
  std::array<int, 2> descriptors() const;
  /// Takes in what has arrived. It stops at a bad fix, so that a good one cannot hide it.
  void listen(double now);
  std::string pose_silence();
  void place_at(const Pose& start) { senses_.tracker.place_at(start); }

  void engage();

  // Between the two, the controller is watched.
  control::Observation read(double time) override;
  void write(const control::Decision& decision) override;

  /// Lets one command go out: the next that is written, or else the last again, by `send`.
  void allow_command() { command_is_due_ = true; }
  void send();

  /// True once the chassis confirms its safe state.
  bool make_safe();

  /// The part's code is never run again.
  void give_up_on(Watchdog::Part part, const std::string& why);

 private:
  template <class Action>
  void call(Watchdog::Part part, const Action& action);
  void listen_to_chassis();
  bool listen_to_pose();
  void reckon();

  const scenario::Scenario* scenario_;
  Recorder* recorder_;
  Watchdog* watchdog_;
  scenario::Devices devices_;
  ChassisTraits traits_;
  Watchdog::Part abandoned_ = Watchdog::Part::none;
  std::optional<Watchdog::Call> controller_call_;

  Senses senses_;
  Feedback no_feedback_;
  const Feedback* feedback_ = &no_feedback_;
  std::array<int, 2> descriptors_{-1, -1};
  Fix fix_;  ///< the last usable one
  double fix_arrival_ = 0;
  double ground_speed_ = 0;
  double yaw_rate_ = 0;

  std::optional<double> epoch_;  ///< the mission's t = 0
  std::optional<Demand> demand_;
  bool command_is_due_ = false;
};

}  // namespace vfnav::hardware
