// The vehicle's shape, as obstacles meet it: a footprint, or else a disc about the pose.
#pragma once

#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::map {

struct Disc {
  Vec2 centre{};      ///< in the body's frame
  double radius = 0;  ///< m
};

struct Body {
  double clearance = 0;           ///< m: the disc's radius, which encloses the footprint
  std::vector<Vec2> footprint{};  ///< as in Context; empty if the body is the disc

  bool is_disc() const { return footprint.empty(); }

  /// Distances are measured from the footprint, or from a disc's centre. So this is the distance,
  /// in m, at which the body touches.
  double touching_distance() const { return is_disc() ? clearance : 0; }

  /// A disc only encloses the true body, so a vehicle that was left somewhat inside its clearance
  /// need not touch anything. It may drive out, as long as it comes no closer.
  bool is_just_inside(double distance) const {
    constexpr double least_share = 0.75;
    return is_disc() && distance < clearance && distance >= least_share * clearance;
  }

  /// m: the largest disc about the pose that lies within the body. It is negative if the pose lies
  /// outside the footprint.
  double inscribed_radius() const;

  /// A disc that lies within the body, and is nearly the largest one.
  Disc inscribed_disc() const;

  friend bool operator==(const Body&, const Body&) = default;
};

/// m that a vehicle which starts just inside its clearance may come closer, before that counts.
inline constexpr double start_slack = 0.001;

}  // namespace vfnav::map
