// The manoeuvres that join two states on open ground, in the gears that the vehicle has.
#pragma once

#include "manoeuvre.hpp"
#include "motion/reeds_shepp.hpp"

namespace vfnav::route {

/// Gives them one at a time, the most promising first, since working one out takes far longer than
/// estimating its cost.
class Connections {
 public:
  /// `steering.final_straight` is not used. Those that are estimated at `most` or more are left
  /// out.
  Connections(const DriveState& from, const DriveState& to, const PlanSettings& steering,
              const GearCosts& costs, double most = unlimited);

  /// The next one whose `GearCosts::total` is under `most`.
  std::optional<Manoeuvre> next(double most);

 private:
  struct Sketch {
    enum class Kind { one_gear, reeds_shepp, turn_drive_turn, drive_turn, turn_drive };

    double estimate = 0;  ///< of its cost; seldom too high
    Kind kind = Kind::one_gear;
    Gear gear = Gear::forward;
    std::size_t path = 0;  ///< into `paths_`
  };

  void sketch_in(Gear gear);
  double estimate_of(const motion::ReedsSheppPath& path) const;
  std::optional<Manoeuvre> work_out(const Sketch& sketch) const;
  Manoeuvre turn_drive_turn(Gear gear) const;

  DriveState from_;
  DriveState to_;
  PlanSettings steering_;
  GearCosts costs_;
  std::vector<motion::ReedsSheppPath> paths_;
  std::array<motion::DubinsPath, 2> guides_{};  ///< forward, and in reverse
  std::vector<Sketch> sketches_;                ///< the most promising last
};

/// `state` as travelled in `gear`. Its steering is straight if it comes to that gear from rest.
PathPoint travelled_in(Gear gear, const DriveState& state);

/// Appends the shorter turn in place between two headings, unless they are the same.
void turn_between(Manoeuvre& steps, Vec2 from, Vec2 to);

}  // namespace vfnav::route
