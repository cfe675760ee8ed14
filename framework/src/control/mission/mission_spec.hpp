// What a mission asks for, as plain values. It never changes while it is being driven.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "vfnav/motion.hpp"

namespace vfnav::control {

struct Waypoint {
  Pose pose{};
  bool has_heading = true;           ///< if not, `pose.heading` is derived from the neighbours
  double speed = 0;                  ///< m/s; 0 stops there
  double pause = 0;                  ///< s
  std::optional<double> altitude{};  ///< m above home; an aircraft's only
};

/// The user's path, smoothed. The mission's one waypoint is then its end.
struct ReferencePath {
  std::shared_ptr<const std::vector<LinePoint>> points{};
  bool closed = false;
  bool join_nearest = false;  ///< rather than at the first point
};

/// Legs are numbered from 0, through every loop. Each leads to one waypoint.
struct MissionSpec {
  std::vector<Waypoint> waypoints{};  ///< at least one
  std::optional<ReferencePath> path{};
  int loops = 1;
  Tolerance tolerance{};
  double altitude_tolerance = 5;  ///< m
  bool has_altitudes = false;
  bool stops_count_at_rest = true;  ///< and not on first entering the tolerance
  int approaches = 3;               ///< to one waypoint; 0 goes on until the timeout

  // Set by `derive_headings`. The first waypoints lie at one place, so a derived heading of theirs
  // depends on where the vehicle starts.
  std::size_t headings_from_start = 0;  ///< their count
  Vec2 first_exit{};                    ///< the unit vector in which they are left, or zero

  /// All the laps of a closed path are one leg.
  std::int64_t legs() const { return path && path->closed ? 1 : loops * std::ssize(waypoints); }
  int waypoint_of(std::int64_t leg) const { return static_cast<int>(leg % std::ssize(waypoints)); }

  /// `origin` is the pose from which the mission began.
  Goal goal(std::size_t index, const Pose& origin) const;

  /// What the field is planned for: by the controller, and again by a report. `remaining` is how
  /// much of the reference path was left, when it is planned again.
  Leg leg(std::int64_t number, const Pose& origin, const State& start, const Limits& limits,
          std::optional<double> remaining = {}) const;
};

}  // namespace vfnav::control
