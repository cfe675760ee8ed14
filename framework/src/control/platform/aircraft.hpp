// A fixed-wing aircraft. It drifts with the wind, has an altitude, and cannot stop.
#pragma once

#include "control/platform/platform.hpp"
#include "control/platform/wind_estimator.hpp"

namespace vfnav::control {

class Aircraft final : public Platform {
 public:
  static constexpr PlatformTraits traits{.on_wheels = false,
                                         .drifts_with_wind = true,
                                         .has_altitude = true,
                                         .steering_lag_key = "roll_lag",
                                         .steering_rate_key = "max_roll_rate",
                                         // GNSS and gusts allow no better.
                                         .default_tolerance = {5, 5 * degree},
                                         .last_resort = "have the pilot take over"};

  explicit Aircraft(const Settings& settings) : settings_(settings) {}

  void estimate_wind(const Observation& seen, Vec2& wind) override;

  /// The command starts from the first altitude measured, and moves no faster than the climb limit.
  /// Toward a waypoint that has no altitude, it stays.
  double command_altitude(double time, double measured, std::optional<double> wanted) override;

  /// Those of the present course, so that the limit guard holds the bank itself.
  const Limits& limits(const State& state, const Leg& leg, const Command& previous) override;

  LegCheck check_leg(const State& state, const Leg& leg, const Goal& goal) const override;

  double final_speed(const Limits& limits) const override { return limits.min_speed; }

  /// It flies on at its lowest airspeed, with its wings level.
  void command_safe_state(Decision& decision) const override;

 private:
  Settings settings_;
  WindEstimator wind_;
  Limits limits_on_course_;
  std::optional<double> commanded_altitude_;
  double altitude_time_ = 0;
};

}  // namespace vfnav::control
