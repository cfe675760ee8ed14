// Latitude and longitude to the plane that vehicles move in, and back.
#pragma once

#include <memory>

#include "vfnav/geometry.hpp"

namespace GeographicLib {
class LocalCartesian;
}

namespace vfnav::geo {

/// Degrees, on WGS 84.
struct LatLon {
  double latitude = 0;
  double longitude = 0;
};

/// m from the origin. There the plane is 4 m short of the ground, and soon much worse.
inline constexpr double max_range = 100e3;

/// Metres east and north of an origin, on the plane that touches the ellipsoid there. Heights are
/// ignored, so that a point has the same x and y whichever source gave it.
class LocalFrame {
 public:
  explicit LocalFrame(LatLon origin);

  Vec2 to_local(LatLon point) const;
  LatLon to_global(Vec2 position) const;
  /// m in a straight line, which tells the far side of the Earth from the near one.
  double range_to(LatLon point) const;
  /// rad by which true north at `point` is turned from the y axis, counter-clockwise. Meridians
  /// converge: at 45° of latitude it is half a degree for every 55 km east.
  double meridian_convergence(LatLon point) const;

 private:
  std::shared_ptr<const GeographicLib::LocalCartesian> frame_;
};

}  // namespace vfnav::geo
