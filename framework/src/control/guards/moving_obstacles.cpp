#include "control/guards/moving_obstacles.hpp"

#include <algorithm>

#include "control/mission/stopping_profile.hpp"
#include "map/placed_body.hpp"
#include "motion/frames.hpp"

namespace vfnav::control {
namespace {

/// A point that crosses the lane may come this many metres nearer for each metre across: 17°.
constexpr double slant = 0.3;

Box outline_of(const map::Body& body) {
  if (body.is_disc()) return {{-body.clearance, -body.clearance}, {body.clearance, body.clearance}};
  const map::PlacedBody placed({}, {1, 0}, body.footprint);
  return {placed.middle() - placed.half_size(), placed.middle() + placed.half_size()};
}

Vec2 seen_from(Vec2 point, const MovingObstacles::Place& place) {
  return motion::in_frame(place.forward, point - place.position);
}

}  // namespace

MovingObstacles::MovingObstacles(const map::Body& body, double speed, const VehicleModel& vehicle)
    : outline_(outline_of(body)),
      speed_(speed),
      // As far as the point moves in two thirds of a second.
      stand_off_(0.1 + speed * 2 / 3),
      acceleration_(gentle_acceleration(vehicle)),
      reaction_time_(vehicle.response.delay + vehicle.response.speed_lag),
      limits_(vehicle.limits) {}

double MovingObstacles::gap(Vec2 point, const Place& place) const {
  const Vec2 local = seen_from(point, place);
  return norm({std::max({0.0, outline_.low.x - local.x, local.x - outline_.high.x}),
               std::max({0.0, outline_.low.y - local.y, local.y - outline_.high.y})});
}

bool MovingObstacles::is_approached(std::span<const Vec2> points, const Place& from,
                                    const Place& to) const {
  constexpr double same = 0.01;  // m
  return std::ranges::any_of(points, [&](Vec2 point) {
    const double there = gap(point, to);
    return there < stand_off_ / 2 && (there == 0 || there < gap(point, from) - same);
  });
}

/// s, speeding up from `speed`.
double MovingObstacles::time_to_cover(double distance, double speed, double top_speed) const {
  const double reached = std::clamp(std::sqrt(speed * speed + 2 * acceleration_ * distance), speed,
                                    std::max(speed, top_speed));
  const double speeding_up = (reached - speed) / acceleration_;
  return speeding_up + (distance - speeding_up * (speed + reached) / 2) / reached +
         reaction_time_ * (1 - speed / reached);
}

double MovingObstacles::room_to_yield(std::span<const Vec2> points, const Place& place,
                                      double direction, double curvature, double speed) const {
  const double nose = direction > 0 ? outline_.high.x : -outline_.low.x;
  const double length = outline_.high.x - outline_.low.x;
  const double top_speed = std::min(direction > 0 ? limits_.max_speed : limits_.max_reverse_speed,
                                    limits_.speed_at(curvature));
  // m by which the lane is free, before the first point that can reach it in the time that the body
  // takes to pass, and `waiting` s more. Points that lie `before` m ahead, or more, are left out.
  const auto room_before = [&](double before, double waiting) {
    double room = unlimited;
    for (const Vec2 point : points) {
      const Vec2 local = seen_from(point, place);
      const double ahead = direction * local.x - nose;
      // Once the body is across a point's way, stopping would only keep it there.
      if (ahead < 0 || ahead >= before) continue;
      if (waiting > 0 && ahead < before - length - 2 * stand_off_) continue;
      // The lane covers both the straight line and the arc, which may straighten out at any time.
      const double drift =
          std::clamp(curvature * local.x * local.x / 2, -std::abs(local.x), std::abs(local.x));
      const double aside = std::max(outline_.low.y + std::min(0.0, drift) - local.y,
                                    local.y - outline_.high.y - std::max(0.0, drift));
      if (aside < speed_ * (waiting + time_to_cover(ahead + length, speed, top_speed)))
        room = std::min(room, ahead - stand_off_ - slant * std::max(0.0, aside));
    }
    return room;
  };
  // The place of the stop must not be in the way of a point that is farther to the side.
  constexpr double usual_wait = 6;  // s
  constexpr int most_rounds = 3;
  double room = room_before(unlimited, 0);
  for (int round = 0; round < most_rounds && room > 0 && room < unlimited; ++round) {
    const double sooner = room_before(room + 0.99 * stand_off_, usual_wait);
    if (sooner >= room) break;
    room = sooner;
  }
  return std::max(0.0, room);
}

}  // namespace vfnav::control
