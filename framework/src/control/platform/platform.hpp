// All that differs between a ground vehicle and an aircraft: wind, altitude and the safe state.
// Nothing else in the framework asks which of the two it has.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "control/decision.hpp"

namespace vfnav::control {

/// The facts that the layers outside the tick need.
struct PlatformTraits {
  /// It rolls on wheels. So it can stop, its safe state is rest, and it moves as its wheels do.
  bool on_wheels = true;
  bool drifts_with_wind = false;
  bool has_altitude = false;
  std::string_view steering_lag_key{};   ///< under `vehicle.response`
  std::string_view steering_rate_key{};  ///< likewise
  Tolerance default_tolerance{};
  /// What the user must do when the safe state is not confirmed.
  std::string_view last_resort{};
};

const PlatformTraits& platform_traits(const VehicleTraits& vehicle);

/// What differs within the tick. No function allocates, except to word a reason.
class Platform {
 public:
  struct Settings {
    double period = 0.02;  ///< s between ticks
    Limits limits{};
    double max_climb_rate = 2;  ///< m/s, up or down
  };

  /// What the weather has done to the present leg.
  struct LegCheck {
    bool needs_new_plan = false;
    std::optional<std::string> unreachable{};  ///< the reason
  };

  virtual ~Platform() = default;

  /// Is shown each new pose that comes with a ground speed, and updates `wind`.
  virtual void estimate_wind(const Observation& seen, Vec2& wind) = 0;

  /// The altitude to command, on the way to `wanted`. All are in m above home.
  virtual double command_altitude(double time, double measured, std::optional<double> wanted) = 0;

  /// The limits that hold in the wind of `state`, on `leg`, after `previous` was commanded. The
  /// reference is valid until the next call.
  virtual const Limits& limits(const State& state, const Leg& leg, const Command& previous) = 0;

  /// `leg` is the one that is being followed; `goal` is the mission's present one.
  virtual LegCheck check_leg(const State& state, const Leg& leg, const Goal& goal) const = 0;

  /// m/s: what is commanded once a run has ended. `limits` are the present ones.
  virtual double final_speed(const Limits& limits) const = 0;

  /// Changes `decision`, which holds the last good command, to the safe state. It calls no plugin,
  /// because none may be trusted.
  virtual void command_safe_state(Decision& decision) const = 0;
};

std::unique_ptr<Platform> make_platform(const VehicleTraits& vehicle,
                                        const Platform::Settings& settings);

}  // namespace vfnav::control
