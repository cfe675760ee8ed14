// Whether a wheeled vehicle is told to move or to turn, and does not. Such a vehicle is held by
// something that it does not report, such as a brake, and would leap forward when that lets go.
#pragma once

#include <boost/circular_buffer.hpp>

#include "hardware/sensor_state.hpp"
#include "hardware/wheeled_vehicle.hpp"

namespace vfnav::hardware {

/// The commands drive a model of the stated response. For each of the wheels, the position, the
/// steering and the heading, the monitor looks back to when that measurement last changed. It has
/// stalled if the model has since been changing it for 1.5 s, by several times the measurement's
/// noise. Only the constructor allocates.
class StallMonitor {
 public:
  explicit StallMonitor(const WheeledVehicle& vehicle);

  /// At every wake-up while driving.
  Reason check(const SensorState& sensors);

 private:
  /// What the model expects of one measurement during one sample.
  struct Expected {
    double change = 0;   ///< signed
    double excused = 0;  ///< the part of it that a healthy vehicle may fail to show
  };

  struct Sample {
    double duration = 0;  ///< s
    Expected wheels{};    ///< m
    Expected position{};  ///< m
    Expected steering{};  ///< s/m: the integral of the error in curvature
    Expected heading{};   ///< rad

    // As measured at its end.
    double time = 0;
    Pose pose{};
    double odometer = 0;   ///< m
    double curvature = 0;  ///< 1/m, by the reported steering
  };

  void integrate(const SensorState& sensors, double duration);
  double expected_yaw_rate(const Inputs::Commanded& commanded, double speed) const;
  Reason judge(const SensorState& sensors) const;
  template <class Unchanged>
  bool has_stalled(Expected Sample::*expected, double needed, double measured_at,
                   const Unchanged& unchanged) const;

  WheeledVehicle vehicle_;
  double slowest_yaw_rate_;  ///< rad/s that must turn a vehicle that can turn in place
  std::optional<double> last_time_;
  Actuation model_;  ///< without the delay
  Sample filling_;
  boost::circular_buffer<Sample> samples_;  ///< the newest first
};

}  // namespace vfnav::hardware
