// Whether a wheeled vehicle goes faster, or steers otherwise, than it is told.
#pragma once

#include <boost/circular_buffer.hpp>

#include "hardware/sensor_state.hpp"
#include "hardware/wheeled_vehicle.hpp"

namespace vfnav::hardware {

/// `inputs` must have a command and a measured steering.
Reason wrong_steering(const Inputs& inputs);

/// Compares what is measured with everything that was commanded over a window, which is long
/// enough for the stated response to have settled. Only the constructor allocates.
class TrackingMonitor {
 public:
  explicit TrackingMonitor(const WheeledVehicle& vehicle);

  /// At every wake-up while driving.
  Reason check(const SensorState& sensors);

 private:
  struct Interval {
    double low = unlimited;
    double high = -unlimited;

    void include(const Interval& other) {
      *this = {std::min(low, other.low), std::max(high, other.high)};
    }
    double distance_to(double value) const { return std::max({low - value, value - high, 0.0}); }
  };

  struct CommandRange {
    Interval speed{};
    Interval curvature{};
  };

  /// Tells an error that persists from one that a slow actuator is closing.
  struct PersistentError {
    double since = unlimited;
    double size_then = 0;

    bool persists(double size, double allowed, double now);
  };

  /// A piece of the driven path in one gear, from the poses.
  struct Segment {
    double began = 0;
    double distance = 0;
    double turn = 0;
    Interval commanded{};
  };

  /// A turn in place, since it began. Angles are in rad.
  struct Spin {
    double time = 0;     ///< of the last check
    double heading = 0;  ///< likewise
    double measured = 0;
    double commanded = 0;
    Interval expected{0, 0};
  };

  Reason check_turn_in_place(const SensorState& sensors);
  CommandRange add_command(const Inputs::Commanded& commanded, double now);
  Reason check_turn(const PoseTracker& tracker, const Interval& commanded);

  WheeledVehicle vehicle_;
  double window_ = 0;  ///< s

  std::optional<double> began_;
  boost::circular_buffer<CommandRange> slices_;  ///< the window, and the slice being filled
  std::int64_t slices_begun_ = 0;
  PersistentError speed_error_;
  PersistentError steering_error_;
  std::optional<Segment> segment_;
  Gear gear_ = Gear::forward;
  Spin spin_;
  Pose last_pose_;
  double last_pose_time_ = 0;
};

}  // namespace vfnav::hardware
