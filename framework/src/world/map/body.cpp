#include "map/body.hpp"

#include "map/placed_body.hpp"
#include "map/polygon.hpp"

namespace vfnav::map {

double Body::inscribed_radius() const {
  return is_disc() ? clearance : -signed_distance(footprint, {});
}

/// The best of a grid of centres, which includes the middle of a rectangle.
Disc Body::inscribed_disc() const {
  Disc best{.radius = inscribed_radius()};
  if (is_disc()) return best;
  constexpr int steps = 10;
  const PlacedBody body({}, {1, 0}, footprint);
  const Vec2 step = body.half_size() / steps;
  for (int row = -steps; row <= steps; ++row) {
    for (int column = -steps; column <= steps; ++column) {
      const Vec2 centre = body.middle() + Vec2{column * step.x, row * step.y};
      const double radius = -signed_distance(footprint, centre);
      if (radius > best.radius) best = {centre, radius};
    }
  }
  return best;
}

}  // namespace vfnav::map
