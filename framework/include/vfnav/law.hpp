// A law turns the field's direction into a speed and a curvature.
#pragma once

#include "vfnav/field.hpp"

namespace vfnav {

/// A law's input: all that it knows at one tick.
struct Situation {
  const State& state;
  const FieldSample& field;  ///< at the vehicle's position
  const Goal& goal;  ///< where the field leads; if it plans ahead, the last goal of its path
  const Limits& limits;
  double time_under_way = 0;      ///< s since the mission began or the vehicle last left a stop
  Command previous{};             ///< sent at the last tick; at the first, the measured speed
  const Field* source = nullptr;  ///< of `field`, for its `preview`

  /// Of the heading error e: the vehicle's heading minus the field's direction.
  double sin_error() const { return cross(field.direction, state.forward); }
  double cos_error() const { return dot(field.direction, state.forward); }
  double heading_error() const { return std::atan2(sin_error(), cos_error()); }
};

/// What a configured law promises.
struct LawTraits {
  /// It never reaches a limit on turning or passes one on speed, where the field's curvature is
  /// within the vehicle's.
  bool within_limits = false;
};

/// A law that needs more of a field than samples checks `Context::field` in `configure`.
class Law : public Plugin {
 public:
  static constexpr std::string_view kind = "law";

  virtual LawTraits traits() const { return {}; }

  /// Called at load for each waypoint. Throws Refusal, with a key of the waypoint.
  virtual void check_goal(const Goal& /*goal*/, const Limits& /*limits*/) const {}

  /// Runs in the tick: no allocation, lock or output. The guard holds the result within the limits.
  virtual Command command(const Situation& now) = 0;
};

}  // namespace vfnav
