#include "waypoints/route_points.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

/// rad between a circle's points. The chord then lies within 1% of the radius from the circle.
constexpr double circle_step = 15 * degree;

RoutePoint moved_to(RoutePoint point, geo::LatLon place) {
  point.latitude = place.latitude;
  point.longitude = place.longitude;
  point.pause = 0;
  return point;
}

Vec2 unit_or(Vec2 vector, Vec2 fallback) {
  return norm(vector) > 1e-3 ? vector / norm(vector) : fallback;
}

/// The angle, seen from the centre, between `outside` and where a tangent from it meets the circle.
/// Nothing if the point lies well inside.
std::optional<double> tangent_offset(Vec2 outside, double radius) {
  if (norm(outside) < 0.9 * radius) return std::nullopt;
  return std::acos(std::min(1.0, radius / norm(outside)));
}

/// A cubic from `from` to the origin, with the derivatives `leaving` and `arriving` at its ends.
struct HermiteCurve {
  Vec2 from;
  Vec2 leaving;
  Vec2 arriving;

  /// `done` runs from 0 to 1.
  Vec2 at(double done) const {
    const double left = 1 - done;
    return left * left * (1 + 2 * done) * from + done * left * (left * leaving - done * arriving);
  }

  bool bends_more_than(double curvature) const {
    constexpr int pieces = 48;
    Vec2 before = at(1.0 / pieces) - from;
    for (int piece = 1; piece < pieces; ++piece) {
      const Vec2 step = at((piece + 1.0) / pieces) - at(static_cast<double>(piece) / pieces);
      const double turn = std::abs(wrap_angle(angle_of(step) - angle_of(before)));
      if (turn > curvature * (norm(step) + norm(before)) / 2) return true;
      before = step;
    }
    return false;
  }
};

}  // namespace

void RouteDrawer::draw(const RoutePoint& destination, const RoutePoint* next) {
  const Role role = destination.item->role();
  // A ground vehicle waits by standing still, so it circles only where turns are asked for.
  if (role == Role::loiter_turns || (is_loiter(role) && request_->has_altitude)) {
    draw_loiter(destination, next);
    return;
  }
  if (role == Role::spline && !points_.empty()) draw_spline(destination, next);
  add(destination);
}

void RouteDrawer::add(const RoutePoint& point) {
  check_room(points_.size(), point.item->where);
  points_.push_back(point);
  if (point.altitude) altitude_ = point.altitude;
}

/// Of the point `count` back from the end. Before the first lies home, or else the frame's origin.
Vec2 RouteDrawer::position_before(const geo::LocalFrame& frame, std::size_t count) const {
  if (count <= points_.size()) return frame.to_local(points_[points_.size() - count].place());
  return home_ ? frame.to_local(*home_) : Vec2{};
}

/// On a curve, where the vehicle is not to stop even if it stops at the file's own waypoints.
double RouteDrawer::passing_speed(const RoutePoint& point) const {
  const Limits& limits = request_->limits;
  const double asked = point.speed.value_or(request_->speed.value_or(limits.min_speed));
  return asked > 0 ? std::clamp(asked, limits.min_speed, limits.max_speed)
                   : point.max_speed.value_or(limits.max_speed);
}

RouteDrawer::Circle RouteDrawer::circle_for(const RoutePoint& centre) {
  constexpr double default_aircraft_radius = 60;  // m; ArduPlane's WP_LOITER_RAD
  constexpr double most_radius = 10e3;            // m
  const MissionItem& item = *centre.item;
  const Limits& limits = request_->limits;
  const double share = request_->curvature_share;
  const double written = item.parameters[item.role() == Role::loiter_to_altitude ? 1 : 2];
  if (std::abs(written) > most_radius) {
    throw InputError(item.where, fmt::format("a loiter's radius is at most {:g} m, not {:g}; lower "
                                             "it",
                                             most_radius, std::abs(written)));
  }
  // To ArduPlane, 1 and -1 give only the direction.
  const bool stated = std::abs(written) > (request_->has_altitude ? 1 : 0);
  const double unstated = request_->has_altitude ? default_aircraft_radius : 0;
  const double asked = stated ? std::abs(written) : unstated;

  Circle circle{.radius = std::max(asked, 1 / (share * limits.max_curvature)),
                .direction = written < 0 ? 1.0 : -1.0,
                .speed = passing_speed(centre)};
  if (!request_->has_altitude) {
    circle.speed =
        std::clamp(limits.speed_at(1 / (share * circle.radius)), limits.min_speed, circle.speed);
  }
  circle.radius = std::max(circle.radius, 1 / (share * limits.curvature_at(circle.speed)));
  if (!stated) {
    warnings_.push_back(located(
        item.where, fmt::format("this loiter leaves its radius to the autopilot, so {:.3g} m is "
                                "used; give it a radius",
                                circle.radius)));
  } else if (circle.radius > 1.001 * asked) {
    warnings_.push_back(located(
        item.where, fmt::format("the vehicle cannot hold this loiter's radius of {:g} m at {:.3g} "
                                "m/s, so the circle is widened to {:.4g} m",
                                asked, circle.speed, circle.radius)));
  }
  return circle;
}

/// The circle is joined on a tangent. It is left on the tangent to the next destination, once the
/// turns, the time and the climb are done. Angles are those of positions, seen from the centre.
void RouteDrawer::draw_loiter(const RoutePoint& centre, const RoutePoint* next) {
  const MissionItem& item = *centre.item;
  const Circle circle = circle_for(centre);
  const geo::LocalFrame frame(centre.place());
  const Vec2 from = position_before(frame, 1);
  // From inside, the vehicle reaches the circle by turning the circle's own way.
  const std::optional<double> joining = tangent_offset(from, circle.radius);
  const double entry = joining
                           ? angle_of(from) + circle.direction * *joining
                           : angle_of(from - position_before(frame, 2)) + circle.direction * pi / 2;
  const auto position_after = [&](double sweep) {
    const double angle = entry + circle.direction * sweep;
    return circle.radius * Vec2{std::cos(angle), std::sin(angle)};
  };

  // The climb begins on the way there. The reserve is for a tailwind, which shortens the time.
  const double climb_rate = 0.8 * request_->max_climb_rate;
  const double turn_rate = circle.speed / circle.radius;
  const double climb =
      centre.altitude ? *centre.altitude - altitude_.value_or(*centre.altitude) : 0;
  const double time_to_entry = norm(position_after(0) - from) / request_->limits.max_speed;
  const double climb_sweep =
      std::max(0.0, std::abs(climb) / climb_rate - time_to_entry) * turn_rate;
  const auto add_after = [&](double sweep) {
    RoutePoint point = moved_to(centre, frame.to_global(position_after(sweep)));
    point.speed = circle.speed;
    if (sweep > 0) point.max_speed = circle.speed;
    if (sweep < climb_sweep && point.altitude) {
      *point.altitude -= std::copysign((climb_sweep - sweep) / turn_rate * climb_rate, climb);
    }
    add(point);
  };
  const auto add_arc = [&](double begin, double sweep) {
    const int count = static_cast<int>(std::min(std::ceil(sweep / circle_step - 0.01), 1e6));
    for (int step = 1; step <= count; ++step) {
      add_after(begin + (step == count ? sweep : sweep * step / count));
    }
  };

  double sweep = climb_sweep;
  if (item.role() == Role::loiter_turns) sweep = std::max(sweep, 2 * pi * item.parameters[0]);
  if (item.role() == Role::loiter_time) sweep = std::max(sweep, turn_rate * item.parameters[0]);
  const Vec2 onward = next != nullptr ? frame.to_local(next->place()) : Vec2{};
  if (const auto leaving = tangent_offset(onward, circle.radius)) {
    const double to_exit = circle.direction * (angle_of(onward) - entry) - *leaving;
    // An exit that has only just been passed is not worth another turn.
    sweep += std::max(0.0, pi - circle_step + wrap_angle(to_exit - sweep + circle_step - pi));
  }
  add_after(0);
  add_arc(0, sweep);
  if (item.role() != Role::loiter_unlimited) return;
  loiter_lap_ = points_.size();
  add_arc(sweep, 2 * pi);
}

/// The points between the last one and `end`, on a cubic Hermite curve. It leaves as the vehicle
/// arrived. It ends along the next leg, or between the two legs if that is a spline too.
void RouteDrawer::draw_spline(const RoutePoint& end, const RoutePoint* next) {
  const geo::LocalFrame frame(end.place());
  const Vec2 from = position_before(frame, 1);
  const double length = norm(from);
  const Vec2 chord = unit_or(Vec2{} - from, {1, 0});
  const bool was_moving = points_.size() > 1 && points_.back().pause == 0;
  Vec2 leaving = was_moving ? unit_or(from - position_before(frame, 2), chord) : chord;
  if (was_moving && points_.back().item->role() == Role::spline) leaving = spline_tangent_;
  Vec2 arriving = chord;
  if (next != nullptr && end.pause == 0) {
    const Vec2 onward = frame.to_local(next->place());
    arriving = unit_or(next->item->role() == Role::spline ? onward - from : onward, chord);
  }
  const double speed = passing_speed(end);
  const double turn_radius = 1 / request_->limits.curvature_at(speed);
  const HermiteCurve curve{from, length * leaving, length * arriving};
  const bool is_straight = norm(leaving - chord) + norm(arriving - chord) < 2 * degree;
  spline_tangent_ = chord;
  if (is_straight || length < turn_radius) return;
  // A multicopter slows down for a hairpin. This vehicle would loop to meet its points.
  if (curve.bends_more_than(1 / turn_radius)) {
    warnings_.push_back(located(
        end.item->where, fmt::format("the spline to this waypoint bends more tightly than the "
                                     "turning radius of {:.3g} m, so the leg is straight",
                                     turn_radius)));
    return;
  }
  spline_tangent_ = arriving;

  constexpr double most_pieces = 12;
  const int pieces = static_cast<int>(std::min(most_pieces, 2 * length / turn_radius));
  const std::optional<double> first_altitude = altitude_;
  for (int piece = 1; piece < pieces; ++piece) {
    const double done = static_cast<double>(piece) / pieces;
    RoutePoint point = moved_to(end, frame.to_global(curve.at(done)));
    point.speed = speed;
    if (first_altitude && end.altitude) {
      point.altitude = std::lerp(*first_altitude, *end.altitude, done);
    }
    add(point);
  }
}

}  // namespace vfnav::waypoints
