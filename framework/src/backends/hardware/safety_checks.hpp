// Every reason not to start, and every reason to stop. No check allocates.
#pragma once

#include "control/guards/geofence.hpp"
#include "hardware/stall_monitor.hpp"
#include "hardware/tracking_monitor.hpp"

namespace vfnav::hardware {

/// The checks that hold only for a vehicle that moves as its wheels do. Wind, and the autopilot's
/// own protections, come between an aircraft and its commands.
class WheelChecks {
 public:
  explicit WheelChecks(const WheeledVehicle& vehicle)
      : vehicle_(vehicle), tracking_(vehicle), stall_(vehicle) {}

  static Reason check_at_rest(const SensorState& sensors);
  /// The poses do not go where the wheels and the heading say.
  static Reason check_slip(const SensorState& sensors);
  /// At every wake-up while driving.
  Reason check_tracking(const SensorState& sensors);
  /// A runaway, rolling against the gear, or a wrong sign or gain in the chassis's settings.
  Reason check_speed(const SensorState& sensors) const;

 private:
  WheeledVehicle vehicle_;
  TrackingMonitor tracking_;
  StallMonitor stall_;
};

class SafetyChecks {
 public:
  struct Settings {
    double feedback_timeout = 0.3;                        ///< s
    double pose_timeout = 0.3;                            ///< s
    double pose_latency = 0;                              ///< s
    std::optional<WheeledVehicle> wheels{};               ///< unset for an aircraft
    std::shared_ptr<const control::Geofence> geofence{};  ///< null if there is none
  };

  /// `sensors` must outlive this.
  SafetyChecks(const Settings& settings, const SensorState& sensors);

  /// A device has failed.
  Reason check_links() const;
  /// Feedback is missing or old.
  Reason check_feedback() const;
  /// The pose is unusable, old, jumping, or at odds with the wheels. There must have been a fix.
  Reason check_pose() const;
  /// Poses come too seldom ever to be fresh.
  Reason check_pose_rate() const;
  /// The chassis is in a graver condition than `tolerated`.
  Reason check_condition(Feedback::Condition tolerated) const;
  /// A vehicle that can stand still does not.
  Reason check_at_rest() const;

  /// Where the run begins. A fence may be centred on it.
  void set_home(Vec2 home) { home_ = home; }

  /// All that must hold from when the chassis is asked for control.
  Reason check_health() const;
  /// The same, and that the chassis follows our commands. At every wake-up while driving.
  Reason check_driving();

 private:
  Settings settings_;
  const SensorState* sensors_;
  std::optional<WheelChecks> wheels_;
  Vec2 home_;
};

}  // namespace vfnav::hardware
