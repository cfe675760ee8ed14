// Finds the slowest command that moves the vehicle, by raising one that has left it standing.
#pragma once

#include <algorithm>
#include <cmath>

#include "control/decision.hpp"
#include "control/vehicle_model.hpp"

namespace vfnav::control {

class DeadBandEstimator {
 public:
  explicit DeadBandEstimator(const VehicleModel& vehicle)
      : highest_(std::min(std::max(highest_guess, most_understated * vehicle.response.dead_band),
                          0.6 * vehicle.limits.max_speed)),
        slowest_speed_(
            std::min(stated_margin * vehicle.response.dead_band, vehicle.limits.max_speed)) {}

  /// `expected` is the speed that the commands should have given by now. Speeds are in m/s.
  /// `duration` is the time since the last call, in s.
  void update(double commanded, double expected, double measured, double duration) {
    const bool ignored = commanded != 0 && std::abs(commanded) < highest_ &&
                         std::abs(measured) < std::min(rest_speed, std::abs(expected) / 4);
    ignored_time_ = ignored ? ignored_time_ + duration : 0;
    if (ignored_time_ < patience) return;
    ignored_time_ = 0;
    slowest_speed_ = std::max(slowest_speed_,
                              std::min(std::max(2 * std::abs(commanded), lowest_guess), highest_));
  }

  /// m/s: the least to ask for, other than a stop.
  double slowest_speed() const { return slowest_speed_; }

 private:
  /// A command of exactly the dead band may be rounded down on its way to the motor.
  static constexpr double stated_margin = 1.05;
  /// s of standing. It is longer than the delay of any vehicle whose response is not stated.
  static constexpr double patience = 0.5;
  /// m/s. Motor controllers' dead bands reach about 0.1 m/s. A vehicle that stands at the highest
  /// guess is held by something, and hardware mode then stops the run.
  static constexpr double lowest_guess = 0.06;
  static constexpr double highest_guess = 0.2;
  /// By this factor a stated dead band may be too low, as with a heavier load.
  static constexpr double most_understated = 1.5;

  double highest_;
  double slowest_speed_;
  double ignored_time_ = 0;  ///< s
};

}  // namespace vfnav::control
