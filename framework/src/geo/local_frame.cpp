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

}  // namespace vfnav::geo
