// What a mission asks for, as plain values. It never changes while it is being driven.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "vfnav/motion.hpp"

namespace vfnav::control {

struct Waypoint {
  Pose pose{};
  bool has_heading = true;            ///< if not, `pose.heading` is derived from the neighbours
  double speed = 0;                   ///< m/s; 0 stops there
  double pause = 0;                   ///< s
  std::optional<double> altitude{};   ///< m above home; an aircraft's only
  std::optional<double> radius{};     ///< m within which it counts, in place of the tolerance
  std::optional<double> max_speed{};  ///< m/s, on the leg to it
  std::string name{};                 ///< the user's own, if any
};

/// The user's path, smoothed. The mission's one waypoint is then its end.
struct ReferencePath {
  std::shared_ptr<const std::vector<LinePoint>> points{};
  bool closed = false;
  bool join_nearest = false;  ///< rather than at the first point
  bool has_speeds = false;    ///< some of its points limit the speed
};

/// Legs are numbered from 0, through every loop. Each leads to one waypoint.
struct MissionSpec {
  std::vector<Waypoint> waypoints{};  ///< at least one
  std::optional<ReferencePath> path{};
  int loops = 1;
  int loop_from = 0;  ///< the waypoint at which each loop after the first begins
  Tolerance tolerance{};
  bool position_tolerance_stated = true;  ///< if not, a pass-through waypoint may be passed wide
  bool heading_tolerance_stated = true;
  bool field_plans_ahead = false;  ///< as in FieldTraits
  double altitude_tolerance = 5;   ///< m
  bool has_altitudes = false;
  bool stops_count_at_rest = true;   ///< and not on first entering the tolerance
  int approaches = 3;                ///< to one waypoint; 0 goes on until the timeout
  std::optional<double> duration{};  ///< s after which the mission is completed
  std::optional<double> timeout{};   ///< s, in place of the controller's

  // Set by `derive_headings`. The first waypoints lie at one place, so a derived heading of theirs
  // depends on where the vehicle starts.
  std::size_t headings_from_start = 0;  ///< their count
  Vec2 first_exit{};                    ///< the unit vector in which they are left, or zero

  /// With a duration, only the end of an open path is a goal. If there is none, the one waypoint is
  /// a stand-in that is never reached, drawn or scored.
  bool has_goal() const { return !duration || (path && !path->closed); }
  /// The waypoints, without such a stand-in.
  std::span<const Waypoint> goals() const {
    return has_goal() ? std::span(waypoints) : std::span<const Waypoint>();
  }
  /// Of a closed path. No duration is long enough for a million.
  int laps() const { return duration ? 1'000'000 : loops; }

  /// All the laps of a closed path are one leg.
  std::int64_t legs() const {
    return path && path->closed ? 1 : loop_from + loops * (std::ssize(waypoints) - loop_from);
  }
  int waypoint_of(std::int64_t leg) const {
    if (leg < loop_from) return static_cast<int>(leg);
    return loop_from + static_cast<int>((leg - loop_from) % (std::ssize(waypoints) - loop_from));
  }
  const Waypoint& end_of(std::int64_t leg) const { return waypoints[waypoint_of(leg)]; }

  /// For messages: "waypoint 3", or "waypoint 'dock'" if it has a name.
  std::string title_of(std::size_t waypoint) const;

  /// It is reached from any direction.
  bool is_place(const Waypoint& waypoint) const {
    return field_plans_ahead && !waypoint.has_heading;
  }

  /// `origin` is the pose from which the mission began.
  Goal goal(std::int64_t leg, const Pose& origin) const;

  /// How wide the leg's waypoint may be passed and still count, if it may be passed wide at all.
  /// `turn_radius` is in m.
  std::optional<Tolerance> passing_tolerance(std::int64_t leg, const Pose& origin,
                                             double turn_radius) const;

  /// What the field is planned for: by the controller, and again by a report. `remaining` is how
  /// much of the reference path was left, when it is planned again.
  Leg leg(std::int64_t number, const Pose& origin, const State& start, const Limits& limits,
          std::optional<double> remaining = {}) const;

  /// Shows a field that plans ahead what follows `leg`, which is leg `number`. The leg then points
  /// into `onward`. It may allocate.
  void look_ahead(Leg& leg, std::int64_t number, const Pose& origin,
                  std::vector<Goal>& onward) const;
};

/// The goals that one plan leads through: `Leg::goal`, and then those of `Leg::onward` up to the
/// first stop.
struct Series {
  explicit Series(const Leg& leg);

  std::int64_t count = 1;
  Goal last{};
  double turn_radius = 1;  ///< m, at the highest of their speeds
};

}  // namespace vfnav::control
