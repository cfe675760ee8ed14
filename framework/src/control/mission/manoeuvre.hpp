// Drives a plan that has segments (Field::segments), as a state machine.
//
//   a new plan ──► braking ──► awaiting_plan       the stop has led away from the plan's start
//                     │
//                     ▼ at rest, for each segment in turn
//                  steering ──► driving ◄──► stopping ──► the next segment
//               or turning ◄──────────────► stopping ──► the next segment, or finished
//
// A vehicle that already moves in the first segment's gear goes straight to `driving`, and one that
// already turns the right way to `turning`. From `stopping` it goes back only if it has come to
// rest clearly short. The last driven segment ends in the mission's own stop. In every stage but
// `driving`, this class gives the command.
#pragma once

#include <span>

#include "control/decision.hpp"
#include "control/mission/travel_view.hpp"
#include "control/mission/turn_in_place.hpp"

namespace vfnav::control {

class Manoeuvre {
 public:
  enum class Stage {
    inactive,       ///< the plan has no segments, and the vehicle drives forward
    braking,        ///< the vehicle moves against the first gear of a new plan
    awaiting_plan,  ///< at rest, until the field has been planned from here
    steering,       ///< at rest, until the steering has reached the segment's start curvature
    driving,        ///< the law follows the field, forward or in reverse
    turning,        ///< in place
    stopping,       ///< at the segment's end
    finished        ///< the last segment was a turn in place, and it is made
  };

  /// `period` is the tick's, in s.
  Manoeuvre(VehicleModel vehicle, double period);

  /// Takes on a new plan, which was made from `start`. `sent` is the last command.
  void adopt(std::span<const PathSegment> segments, const State& start, const Estimate& estimate,
             const Command& sent);

  /// For each tick while it is active. True if a segment begins, so that the field's progress must
  /// be set to the segment's. `sent` is the last tick's command, without the trim for steering
  /// bias.
  bool update(double time, const Estimate& estimate, const Command& sent);

  /// In the stages in which the law does not drive. The steering is held until the vehicle rests.
  Command command(const Estimate& estimate, const Command& sent);

  /// `sent`, slowed toward rest by as much as the limit on acceleration allows in one tick.
  Command braked(const Command& sent) const;

  /// While driving, before the field is asked about a new plan. `travel` is in the travel view, and
  /// `distance_to_go` is in m from `travel.ahead` to the segment's end.
  void note_position(const Estimate& travel, double distance_to_go);

  /// m/s: what to command in place of the law's `speed`, so as to stop precisely at a cusp.
  double speed_toward_cusp(double speed) const;

  /// While driving: the law's goal, in the travel view. `last` is the goal of the whole plan.
  Goal goal(const Goal& last) const;

  Stage stage() const { return stage_; }
  bool active() const { return stage_ != Stage::inactive; }
  /// Only after `update` has returned true, and until the next `adopt`.
  const PathSegment& segment() const { return segments_[index_]; }
  /// The gear that the vehicle is in, or was in last.
  Gear gear() const { return gear_; }
  bool in_reverse() const { return gear_ == Gear::reverse; }
  /// The law drives toward a cusp, and not toward the plan's goal.
  bool before_cusp() const { return stage_ == Stage::driving && !on_last_segment(); }
  PlanPart part() const;
  /// When the vehicle last started moving after a change of gear.
  double departure_time() const { return departure_time_; }

 private:
  bool on_last_segment() const { return index_ + 1 >= segments_.size(); }
  bool has_stopped(const Estimate& estimate) const;
  void begin_segment(double time, const Estimate& estimate, const Command& sent);
  bool correct_stop(const Estimate& estimate);
  double braking_for(double speed) const;
  double steering_time(double from, double to) const;
  double distance_to_end(Vec2 position) const;

  VehicleModel vehicle_;
  double period_;
  TurnInPlace turn_;

  std::span<const PathSegment> segments_;
  Vec2 planned_start_;
  bool planned_in_motion_ = false;
  std::size_t index_ = 0;
  Stage stage_ = Stage::inactive;
  Gear gear_ = Gear::forward;
  double stop_commanded_for_ = unlimited;  ///< s since a command last asked for any motion
  double steered_at_ = 0;                  ///< the time at which the stage `steering` ends
  double departure_time_ = 0;
  double slowest_speed_ = 0;  ///< m/s, as in Estimate
  double spare_ = unlimited;  ///< m from where the vehicle would come to rest to the segment's end
  double braking_ = unlimited;  ///< m/s² toward the present segment's end
  int corrections_ = 0;         ///< of the stop at the end of the present segment
};

}  // namespace vfnav::control
