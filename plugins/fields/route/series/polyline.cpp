#include "polyline.hpp"

#include <algorithm>
#include <utility>

#include "../detour/heuristic.hpp"
#include "../steering_range.hpp"

namespace vfnav::route {
namespace {

using Point = Polyline::Point;

// Lengths here are in radii of the usual turn.
constexpr double neighbour_scale = 0.6;  // over which a direction is taken, to smooth out scatter
constexpr double key_spacing = 1;        // a clothoid spline follows any drivable curve at this
constexpr double corner_spacing = 0.3;   // between key points at corners
constexpr double free_leg_length = 3;    // that a leg counts as, if it need not be kept to
// With less, the turn between two rows that lie close together would begin on the row.
constexpr double row_weight = 3;
// Of a pass-through point's tolerance. The rest is left for the vehicle's errors.
constexpr double passing_share = 0.75;

Vec2 unit_or(Vec2 vector, Vec2 otherwise) {
  return norm(vector) > 0 ? vector / norm(vector) : otherwise;
}

void add_points(Polyline& line, const Leg& leg) {
  bool stopped = false;
  for (std::size_t index = 0; index <= leg.onward.size(); ++index) {
    const Goal& goal = index == 0 ? leg.goal : leg.onward[index - 1];
    const Tolerance& tolerance = goal.tolerance;
    const Vec2 before = index == 0 ? leg.start.pose.position : line.points.back().position;
    const bool repeated =
        norm(goal.pose.position - before) <= 2 * tolerance.position && goal.speed == 0;
    if (stopped && repeated) continue;  // no move is made for it
    const double share = goal.speed == 0 ? aim_share : passing_share;
    line.points.push_back({.position = goal.pose.position,
                           .tangent = tolerance.heading < pi
                                          ? std::optional(unit_vector(goal.pose.heading))
                                          : std::nullopt,
                           .stop = goal.speed == 0,
                           .allowed = {share * tolerance.position, share * tolerance.heading}});
    if (!stopped) line.path_end = index;
    stopped = stopped || goal.speed == 0;
    // So near the start, there is no room to choose a heading for what follows.
    if (index == 0 && repeated) break;
  }
}

/// A shorter leg leads from it, or to it, from one that runs the opposite way.
bool is_row(const Polyline& line, std::size_t index) {
  const auto leg = [&](std::size_t at) { return line.points[at].position - line.start_of_leg(at); };
  const auto turns_into = [&](std::size_t between, std::size_t other) {
    return norm(leg(between)) < norm(leg(index)) &&
           std::abs(angle_between(leg(index), leg(other))) > 150 * degree;
  };
  return (index >= 2 && turns_into(index - 1, index - 2)) ||
         (index + 2 < line.points.size() && turns_into(index + 1, index + 2));
}

/// A short leg beside a long one matters little, and a survey row matters most.
void weigh_legs(Polyline& line, const Leg& leg, double radius) {
  // A vehicle that starts by facing its first waypoint is on a straight leg already.
  const bool faces_first =
      std::abs(angle_between(leg.start.forward, line.points.front().position - line.origin)) <
      15 * degree;
  const bool has_first_leg = leg.from || faces_first;
  const auto length = [&](std::size_t index) {
    const bool exists = index < line.points.size() && (index > 0 || has_first_leg);
    return exists ? norm(line.points[index].position - line.start_of_leg(index)) : 0;
  };
  double station = 0;
  for (std::size_t index = 0; index < line.points.size(); ++index) {
    Point& point = line.points[index];
    const bool between_places =
        !point.tangent && (index > 0 ? !line.points[index - 1].tangent : has_first_leg);
    const double longest =
        std::max({index > 0 ? length(index - 1) : 0, length(index), length(index + 1)});
    if (between_places && longest > 0) point.weight = std::pow(length(index) / longest, 2);
    if (is_row(line, index)) point.weight *= row_weight;
    const double whole = norm(point.position - line.start_of_leg(index));
    station += point.weight > 0 ? whole : std::min(whole, free_leg_length * radius);
    point.station = station;
  }
  if (Point& first = line.points.front(); first.weight > 0) {
    const double along =
        dot(leg.start.pose.position - line.origin, first.position - line.origin) / first.station;
    line.start_station = std::min(along, first.station);
  }
}

/// The first point at least `distance` away in the order of travel, or else the end.
std::size_t neighbour(const Polyline& line, std::size_t index, bool forward, double distance) {
  const Vec2 here = line.points[index].position;
  std::size_t other = index;
  while (forward ? other + 1 < line.points.size() : other > 0) {
    other = forward ? other + 1 : other - 1;
    if (norm(line.points[other].position - here) >= distance) break;
  }
  return other;
}

void find_directions(Polyline& line, const Leg& leg, double radius) {
  const double scale = neighbour_scale * radius;
  for (std::size_t index = 0; index < line.points.size(); ++index) {
    Point& point = line.points[index];
    const Point& before = line.points[neighbour(line, index, false, scale)];
    const Point& after = line.points[neighbour(line, index, true, scale)];
    const Vec2 in =
        point.position -
        (norm(point.position - before.position) < scale ? line.origin : before.position);
    const Vec2 out = after.position - point.position;
    point.entry = unit_or(in, leg.start.forward);
    point.exit = unit_or(out, point.entry);

    // The circle through the three points.
    const double turn = angle_between(point.entry, point.exit);
    const double span = norm(in) + norm(out);
    const double curvature = norm(in + out) > 0 ? 2 * std::sin(turn) / norm(in + out) : 0;
    const Vec2 tangent =
        unit_vector(angle_of(point.entry) + (span > 0 ? turn * norm(in) / span : 0));
    point.on_curve = {point.position, point.tangent.value_or(tangent),
                      std::clamp(curvature, -1 / radius, 1 / radius)};
    const bool dense = std::max(norm(in), norm(out)) < 2 * radius && norm(out) > 0;
    if (dense && std::abs(curvature) * wide_circle * radius > 1)
      point.widening = wide_circle * radius - 1 / std::abs(curvature);
  }
}

void choose_key_points(Polyline& line, double radius) {
  std::vector<Point>& points = line.points;
  double last_key = line.start_station;
  for (std::size_t index = line.passed; index < points.size(); ++index) {
    Point& point = points[index];
    if (point.stop || index + 1 == points.size()) {
      point.key = true;
    } else {
      const Point& next = points[index + 1];
      const double since = (point.station - last_key) / radius;
      const double onward = norm(next.position - point.position) / radius;
      const bool corner =
          std::abs(angle_between(point.entry, point.exit)) > 30 * degree && since >= corner_spacing;
      const bool crowds_the_next =
          onward < corner_spacing && (next.stop || index + 2 == points.size());
      point.key = onward > 1e-6 && !crowds_the_next &&
                  (since >= key_spacing || onward >= key_spacing || corner);
    }
    if (point.key) last_key = point.station;
  }
}

bool is_free(const FreeSpace& space, Vec2 from, Vec2 to) {
  return from == to || space.is_free_ahead({from, unit_or(to - from, {1, 0})}, norm(to - from));
}

/// The direction in which the way around the obstacles from `from` to `to` begins.
Vec2 way_out(const FreeSpace& space, Vec2 from, Vec2 to, double radius) {
  constexpr int directions = 24;
  Heuristic heuristic(space, to, from);
  for (const double reach : {2 * radius, radius, radius / 3}) {
    double least = unlimited;
    Vec2 best;
    for (int index = 0; index < directions; ++index) {
      const Vec2 direction = unit_vector(2 * pi * index / directions);
      if (!is_free(space, from, from + reach * direction)) continue;
      const double cost = heuristic.cost_from(from + reach * direction);
      if (cost < least) best = direction;
      least = std::min(least, cost);
    }
    if (least < unlimited) return best;
  }
  return unit_or(to - from, {1, 0});
}

/// A leg that swerves cannot clear is not kept to, and its ends face along the way around.
void mark_blocked_legs(Polyline& line, Vec2 start, double radius, const FreeSpace& space) {
  Point* before = nullptr;
  for (std::size_t index = 0; index < line.points.size(); ++index) {
    Point& point = line.points[index];
    if (!point.key) continue;
    const Vec2 from = before != nullptr ? before->position : start;
    point.blocked = !is_free(space, from, point.position);
    if (point.blocked && point.weight > 0) {
      const double driven = index == 0 ? line.start_station : 0;
      point.swerves = find_swerves(space, line.start_of_leg(index), point.position, driven, radius)
                          .value_or(std::vector<Swerve>());
      point.blocked = point.swerves.empty();
    }
    if (point.blocked) {
      point.weight = 0;
      point.entry = point.tangent ? *point.tangent : -way_out(space, point.position, from, radius);
      if (&point == &line.points.back()) point.exit = point.entry;
      if (before != nullptr && !before->tangent)
        before->exit = way_out(space, from, point.position, radius);
    }
    before = &point;
  }
}

}  // namespace

Polyline::Polyline(const Leg& leg, double radius, const FreeSpace* space)
    : origin(leg.from.value_or(leg.start.pose.position)) {
  add_points(*this, leg);
  const auto within_reach = [&](const Point& point) {
    return norm(point.position - leg.start.pose.position) <= point.allowed.position &&
           (!point.tangent ||
            std::abs(angle_between(*point.tangent, leg.start.forward)) <= point.allowed.heading);
  };
  while (passed < path_end && within_reach(points[passed])) ++passed;
  weigh_legs(*this, leg, radius);
  find_directions(*this, leg, radius);
  choose_key_points(*this, radius);
  if (space != nullptr) mark_blocked_legs(*this, leg.start.pose.position, radius, *space);
}

bool Polyline::add_key_points() {
  // The time of a plan grows with them. A later point that is missed comes first in the next plan.
  constexpr int most_added = 40;
  int added = 0;
  for (std::size_t index = passed; index < points.size() && added < most_added; ++index) {
    if (!std::exchange(points[index].key, true)) ++added;
  }
  return added > 0;
}

double Polyline::distance_to_leg(std::size_t index, Vec2 position) const {
  return distance_to_segment(position, start_of_leg(index), points[index].position);
}

}  // namespace vfnav::route
