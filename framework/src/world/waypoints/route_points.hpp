// Draws a mission's destinations as points: a loiter on its circle, and a spline on its curve.
#pragma once

#include <vector>

#include "waypoints/commands.hpp"
#include "waypoints/waypoint_file.hpp"

namespace vfnav::waypoints {

/// A waypoint, and the item that it comes from.
struct RoutePoint {
  const MissionItem* item = nullptr;
  double latitude = 0;
  double longitude = 0;
  std::optional<double> altitude{};   ///< m above home
  std::optional<double> speed{};      ///< m/s; if not given, the scenario decides
  std::optional<double> max_speed{};  ///< m/s, on the leg to it
  double pause = 0;                   ///< s

  geo::LatLon place() const { return {latitude, longitude}; }
  bool operator==(const RoutePoint&) const = default;
};

class RouteDrawer {
 public:
  /// `request` must outlive it.
  RouteDrawer(const Request& request, std::optional<geo::LatLon> home)
      : request_(&request), home_(home) {}

  /// Appends the points that lead to `destination`. `next` is the one after it, or null. Throws
  /// InputError.
  void draw(const RoutePoint& destination, const RoutePoint* next);

  const std::vector<RoutePoint>& points() const { return points_; }
  /// Where the lap of an unlimited loiter begins among the points, if one was drawn.
  std::optional<std::size_t> loiter_lap() const { return loiter_lap_; }
  /// One comes again each time that its item is drawn.
  const config::Warnings& warnings() const { return warnings_; }

 private:
  struct Circle {
    double radius = 0;     ///< m
    double direction = 0;  ///< +1 counter-clockwise, -1 clockwise
    double speed = 0;      ///< m/s
  };

  void add(const RoutePoint& point);
  void draw_loiter(const RoutePoint& centre, const RoutePoint* next);
  void draw_spline(const RoutePoint& end, const RoutePoint* next);
  Circle circle_for(const RoutePoint& centre);
  double passing_speed(const RoutePoint& point) const;
  Vec2 position_before(const geo::LocalFrame& frame, std::size_t count) const;

  const Request* request_;
  std::optional<geo::LatLon> home_;
  std::vector<RoutePoint> points_;
  std::optional<double> altitude_;  ///< the last that was asked for
  Vec2 spline_tangent_;             ///< where the last spline ended
  std::optional<std::size_t> loiter_lap_;
  config::Warnings warnings_;
};

}  // namespace vfnav::waypoints
