// A short forward way between two points of a path, with continuous curvature.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "clothoid.hpp"
#include "motion/dubins.hpp"

namespace vfnav::route {

/// What a planned path may ask of the steering.
struct PlanSettings {
  double curvature = 1;       ///< 1/m: the route's share of the vehicle's limit
  double sharpness = 1;       ///< 1/m²: the fastest change of curvature along the path
  double final_straight = 0;  ///< m driven straight into a goal whose curvature is 0
};

/// A few pieces, held without allocation.
class Connection {
 public:
  void add(const Piece& piece) {
    if (piece.length <= 0) return;
    pieces_.at(count_++) = piece;
    length_ += piece.length;
  }

  std::span<const Piece> pieces() const { return {pieces_.data(), count_}; }
  double length() const { return length_; }
  /// rad turned to either side, when it begins with `curvature`.
  double turning(double curvature) const;
  /// rad turned in all, left positive.
  double net_turn(double curvature) const;

 private:
  std::array<Piece, 14> pieces_{};
  std::size_t count_ = 0;
  double length_ = 0;
};

/// The shortest of the ways made of turn, straight, turn or of three turns. There is always one.
/// An end that is curved beyond `settings.curvature` is ramped down to it at the full sharpness.
Connection connect(const PathPoint& from, const PathPoint& to, const PlanSettings& settings);

/// The way that is shaped like `guide`, the Dubins path between the same ends, if there is one. It
/// is found several times sooner than by `connect`, and has no final straight.
std::optional<Connection> connect_like(const motion::DubinsPath& guide, const PathPoint& from,
                                       const PathPoint& to, const PlanSettings& settings);

/// The shorter turn that ends facing `point`, and then the straight to it, which is at least
/// `settings.final_straight` long. There is none for a point too near the start.
std::optional<Connection> connect_to_point(const PathPoint& from, Vec2 point,
                                           const PlanSettings& settings);

/// Straightens the steering, and drives on until `point` is abreast.
Connection straight_on(const PathPoint& from, Vec2 point, double sharpness);

/// A straight, one turn and a straight, where the lines of two straight ends cross with room for
/// it.
std::optional<Connection> round_corner(const PathPoint& from, const PathPoint& to,
                                       const PlanSettings& settings);

/// One turn, as wide as it can be, with a straight before it or after it. It joins two straight
/// ends that are too far apart for the tightest turn, and too close for two turns.
std::optional<Connection> widest_turn(const PathPoint& from, const PathPoint& to,
                                      const PlanSettings& settings);

/// Three clothoids of one length, which is as gentle as a curve between the two ends can be. There
/// is none if it would break `settings`, or if the ends face far away from each other.
std::optional<Connection> connect_gently(const PathPoint& from, const PathPoint& to,
                                         const PlanSettings& settings);

/// Where `way` leads.
PathPoint end_of(PathPoint from, const Connection& way);

}  // namespace vfnav::route
