#include "peer_geometry.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/correct.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "motion/frames.hpp"

namespace vfnav::test {
namespace {

using Point = boost::geometry::model::d2::point_xy<double>;
using Polygon = boost::geometry::model::polygon<Point>;

Polygon placed_polygon(const std::vector<Vec2>& corners, const Pose& pose = {}) {
  Polygon polygon;
  for (const Vec2 corner : corners) {
    const Vec2 point = motion::compose(pose, {corner}).position;
    polygon.outer().emplace_back(point.x, point.y);
  }
  boost::geometry::correct(polygon);
  return polygon;
}

double reach_from(Vec2 centre, const std::vector<Vec2>& corners) {
  double reach = 0;
  for (const Vec2 corner : corners) reach = std::max(reach, norm(corner - centre));
  return reach;
}

}  // namespace

double peer_distance(const std::vector<Vec2>& footprint, const Pose& pose,
                     const std::vector<map::Shape>& shapes) {
  const Polygon body = placed_polygon(footprint, pose);
  const double body_reach = reach_from({}, footprint);
  double least = unlimited;
  for (const auto& [corners, radius] : shapes) {
    const Vec2 first = corners.front();
    const double reach = body_reach + reach_from(first, corners) + radius;
    if (norm(first - pose.position) - reach > least) continue;  // Boost is slow unoptimised
    least = std::min(least, corners.size() == 1
                                ? boost::geometry::distance(Point(first.x, first.y), body) - radius
                                : boost::geometry::distance(placed_polygon(corners), body));
    if (least <= 0) return 0;
  }
  return least;
}

}  // namespace vfnav::test
