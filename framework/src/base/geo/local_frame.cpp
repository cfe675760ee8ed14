#include "geo/local_frame.hpp"

#include <GeographicLib/LocalCartesian.hpp>

namespace vfnav::geo {

LocalFrame::LocalFrame(LatLon origin)
    : frame_(std::make_shared<GeographicLib::LocalCartesian>(origin.latitude, origin.longitude)) {}

Vec2 LocalFrame::to_local(LatLon point) const {
  Vec2 position;
  double up = 0;
  frame_->Forward(point.latitude, point.longitude, 0, position.x, position.y, up);
  return position;
}

double LocalFrame::range_to(LatLon point) const {
  Vec2 position;
  double up = 0;
  frame_->Forward(point.latitude, point.longitude, 0, position.x, position.y, up);
  return std::hypot(position.x, position.y, up);
}

LatLon LocalFrame::to_global(Vec2 position) const {
  // The ground falls away below the plane; each pass lowers the point onto it.
  LatLon point;
  double up = 0;
  for (int pass = 0; pass < 3; ++pass) {
    double height = 0;
    frame_->Reverse(position.x, position.y, up, point.latitude, point.longitude, height);
    up -= height;
  }
  return point;
}

double LocalFrame::meridian_convergence(LatLon point) const {
  const double step = point.latitude > 0 ? -1e-4 : 1e-4;  // degrees, away from the pole
  const Vec2 along = to_local({point.latitude + step, point.longitude}) - to_local(point);
  return wrap_angle(angle_of(along / step) - pi / 2);
}

}  // namespace vfnav::geo
