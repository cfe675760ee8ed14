// Commands the yaw rate of a turn in place, so that the vehicle comes to rest on a given heading.
#pragma once

#include "control/vehicle_model.hpp"

namespace vfnav::control {

/// The wheels follow a spin rate as they follow a speed. With their delay and lag taken together as
/// one lag τ, a vehicle that turns at ω still turns by τω after it is told to stop. That heading of
/// rest moves at exactly the commanded rate, so it can be brought onto the target without
/// overshoot.
class TurnInPlace {
 public:
  /// `period` is the tick's, in s.
  TurnInPlace(const VehicleModel& vehicle, double period);

  /// At each tick: the spin rate that was sent at the tick before, and the present heading.
  void update(double sent, double heading);

  /// From `heading` to `target`, by about `turn` rad, which says which way round.
  void begin(double heading, double target, double turn);

  /// The turn has ended beside its target, so it is begun again. An overshoot shows that τ is
  /// longer than stated, and τ is raised for all later turns.
  void correct(double heading);

  /// rad/s for this tick. Once it is zero it stays zero, until the next `begin`.
  double command(double heading);

  /// rad/s for this tick, on the way to rest from the rate that was `sent` at the tick before.
  double braking_command(double sent) const;

  /// No rate is commanded, and the earlier ones have died away, by the model and by the heading.
  bool at_rest() const;

  /// The least angle, in rad, that a further turn can be trusted to correct.
  double resolution() const { return creep_rate_ * trailing_ * response_error; }

 private:
  /// The share by which a real delay or lag may differ from the stated one.
  static constexpr double response_error = 1.0 / 3;

  void watch_progress();
  void watch_heading(double heading);

  double period_;
  double trailing_;          ///< s: τ
  double max_rate_ = 0;      ///< rad/s
  double max_acceleration_;  ///< rad/s²
  double creep_rate_ = 0;    ///< rad/s for the last fraction of a degree

  double sent_ = 0;                ///< rad/s
  double modelled_ = 0;            ///< rad/s: ω
  double heading_ = 0;             ///< at the last tick
  double measured_ = 0;            ///< rad/s, from the headings
  double rate_at_stop_ = 0;        ///< rad/s that were measured when the last rate was sent
  double steady_heading_ = 0;      ///< from which the heading has hardly moved for `steady_for_`
  double steady_for_ = unlimited;  ///< s
  double target_ = 0;
  double angle_left_ = 0;         ///< rad, which may be over half a turn
  double direction_ = 0;          ///< +1 to the left, -1 to the right, 0 once the turn is made
  double angle_at_progress_ = 0;  ///< rad that were left when the vehicle was last seen to turn
  double stuck_for_ = 0;          ///< s since then
};

}  // namespace vfnav::control
