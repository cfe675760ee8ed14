// A short forward way between two points of a path, with continuous curvature.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "clothoid.hpp"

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

 private:
  std::array<Piece, 14> pieces_{};
  std::size_t count_ = 0;
  double length_ = 0;
};

/// The shortest of the ways made of turn, straight, turn or of three turns. There is always one.
/// An end that is curved beyond `settings.curvature` is ramped down to it at the full sharpness.
Connection connect(const PathPoint& from, const PathPoint& to, const PlanSettings& settings);

}  // namespace vfnav::route
