// The hardware backend: a chassis and a pose source. Every call into them is watched, and what
// they throw is kept as a failure rather than passed on.
#pragma once

#include <bitset>

#include "control/controller.hpp"
#include "hardware/recorder.hpp"
#include "hardware/sensor_state.hpp"
#include "hardware/watchdog.hpp"

namespace vfnav::hardware {

class Devices final : public control::Backend {
 public:
  struct Settings {
    scenario::Devices plugins{};
    std::shared_ptr<Chassis> spare_chassis{};  ///< configured alike, and not open
    double call_timeout = 0.1;                 ///< s after which a call into a plugin has hung
    double chassis_call_timeout = 0.3;         ///< likewise, for the chassis
    scenario::PoseHandling pose_handling{};
    std::optional<geo::LatLon> origin{};
    std::optional<double> wheelbase{};  ///< m
    control::PlatformTraits platform{};
  };

  /// The recorder and the watchdog must outlive this.
  Devices(Settings settings, Recorder& recorder, Watchdog& watchdog);

  const ChassisTraits& traits() const { return traits_; }
  const SensorState& sensors() const { return sensors_; }
  metrics::Motion motion() const;
  double call_timeout() const { return settings_.call_timeout; }

  void open();
  void close();
  /// Those worth waking for.
  std::array<int, 2> descriptors() const;
  /// Takes in what has arrived. It stops at a bad fix, so that a good one cannot hide it.
  void poll(double now);
  Reason pose_silence();
  void place_at(const Pose& start) { sensors_.tracker.place_at(start); }

  void engage();

  /// With times that count from `epoch`, on the monotonic clock.
  control::Observation observation(double epoch) const;

  // Between the two, the controller is watched.
  control::Observation read(double time) override;
  void write(const control::Decision& decision) override;

  /// Lets one command go out: the next that is written, or else the last again, by `send`.
  void allow_command() { command_is_due_ = true; }
  void send();

  /// True once the chassis confirms its safe state. If this function of the plugin has hung or
  /// crashed, the spare instance is opened and asked instead.
  bool make_safe();
  /// m/s in the safe state, after `commanded`: an aircraft flies on.
  double safe_speed(double commanded) const { return settings_.platform.on_wheels ? 0 : commanded; }

  /// The code of the part that failed is never run again.
  void give_up_on(const Watchdog::Failure& failure, const Reason& why);
  bool chassis_plugin_has_failed() const { return chassis_plugin_has_failed_; }

 private:
  template <class Action>
  void call(Watchdog::Part part, const Action& action);
  double timeout_of(Watchdog::Part part) const;
  bool open_spare_chassis();
  void poll_chassis();
  bool poll_pose();
  std::optional<double> speed_by_fix() const;
  void update_motion();

  Settings settings_;
  Recorder* recorder_;
  Watchdog* watchdog_;
  ChassisTraits traits_;
  Chassis* chassis_;          ///< the first instance or the spare; null between the two
  std::bitset<8> abandoned_;  ///< by Watchdog::Part
  bool chassis_plugin_has_failed_ = false;
  std::optional<Watchdog::Call> controller_call_;

  SensorState sensors_;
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
