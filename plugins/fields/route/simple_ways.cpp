// The connections of connect.hpp that have one fixed shape each.
#include <algorithm>
#include <utility>

#include "connect.hpp"
#include "find_zero.hpp"
#include "turns.hpp"

namespace vfnav::route {
namespace {

/// From the present curvature of `way`, which is `curvature`, to straight.
void add_turn(Connection& way, double curvature, double angle, const Turns& turns) {
  const double peak = turns.peak_curvature(angle);
  way.add({std::abs(peak - curvature) / turns.sharpness(), peak});
  way.add({turns.arc_length(angle), peak});
  way.add({std::abs(peak) / turns.sharpness(), 0});
}

}  // namespace

double Connection::turning(double curvature) const {
  double turned = 0;
  for (const Piece& piece : pieces()) {
    const double begin = std::exchange(curvature, piece.end_curvature);
    const double sum = std::abs(begin) + std::abs(curvature);
    const bool changes_side = begin * curvature < 0;
    turned +=
        piece.length * (changes_side ? (begin * begin + curvature * curvature) / sum : sum) / 2;
  }
  return turned;
}

double Connection::net_turn(double curvature) const {
  double turned = 0;
  for (const Piece& piece : pieces()) {
    turned +=
        piece.length * (std::exchange(curvature, piece.end_curvature) + piece.end_curvature) / 2;
  }
  return turned;
}

PathPoint end_of(PathPoint from, const Connection& way) {
  for (const Piece& piece : way.pieces()) {
    const double sharpness = (piece.end_curvature - from.curvature) / piece.length;
    const double turn =
        piece.length * std::max(std::abs(from.curvature), std::abs(piece.end_curvature));
    const int steps = 1 + static_cast<int>(turn);
    for (int step = 0; step < steps; ++step) from = advance(from, sharpness, piece.length / steps);
    from.curvature = piece.end_curvature;
  }
  return from;
}

std::optional<Connection> connect_to_point(const PathPoint& from, Vec2 point,
                                           const PlanSettings& settings) {
  const Turns turns(settings.curvature, settings.sharpness);
  // About the first point, which keeps the precision of UTM-sized coordinates.
  PathPoint first{{}, from.tangent, from.curvature};
  const Vec2 target = point - from.position;
  const double allowed = std::clamp(from.curvature, -turns.curvature(), turns.curvature());
  const double lead = ramp_curvature(first, allowed, settings.sharpness, +1);
  const EndTurn leaving(turns, first, +1);
  const double precision = 1e-11 * (norm(target) + 1 / turns.curvature());
  const auto seen_after = [&](double angle) {  // the target, ahead and to the left
    const Vec2 forward = unit_vector(leaving.heading() + angle);
    const Vec2 offset = target - leaving.straight_end(angle);
    return motion::in_frame(forward, offset);
  };
  const auto aside = [&](double angle) { return seen_after(angle).y; };

  // Outward from no turn, on both sides at once, so that the smallest turn is met first.
  constexpr int cells = 24;
  for (int cell = 0; cell < cells; ++cell) {
    for (const double side : {1, -1}) {
      const double near = side * 2 * pi * cell / cells;
      const double far = side * 2 * pi * (cell + 1) / cells;
      const double at_near = aside(near);
      const double at_far = aside(far);
      if (at_near * at_far > 0 && std::abs(at_near) > precision) continue;
      const double angle = find_zero(aside, far, at_far, near, at_near, precision);
      const Vec2 left = seen_after(angle);
      if (left.x < settings.final_straight - precision || std::abs(left.y) > precision) continue;
      Connection way;
      way.add({lead, allowed});
      add_turn(way, allowed, leaving.whole_angle(angle), turns);
      way.add({left.x, 0});
      return way;
    }
  }
  return std::nullopt;
}

Connection straight_on(const PathPoint& from, Vec2 point, double sharpness) {
  Connection way;
  way.add({std::abs(from.curvature) / sharpness, 0});
  const PathPoint straight = end_of(from, way);
  way.add({dot(point - straight.position, straight.tangent), 0});
  return way;
}

std::optional<Connection> round_corner(const PathPoint& from, const PathPoint& to,
                                       const PlanSettings& settings) {
  if (from.curvature != 0 || to.curvature != 0) return std::nullopt;
  const Vec2 between = to.position - from.position;
  const double sine = cross(from.tangent, to.tangent);
  Connection way;
  if (std::abs(sine) < 1e-9) {
    const bool in_line = dot(from.tangent, to.tangent) > 0 && dot(from.tangent, between) > 0 &&
                         std::abs(cross(from.tangent, between)) < 1e-7 * norm(between);
    if (!in_line || norm(between) < settings.final_straight) return std::nullopt;
    way.add({norm(between), 0});
    return way;
  }
  const Turns turns(settings.curvature, settings.sharpness);
  const double angle = std::atan2(sine, dot(from.tangent, to.tangent));
  const double taken = turns.chord(angle) / (2 * std::cos(angle / 2));  // from each of the lines
  const double before = cross(between, to.tangent) / sine - taken;
  const double after = cross(from.tangent, between) / sine - taken;
  if (before < 0 || after < settings.final_straight) return std::nullopt;
  way.add({before, 0});
  add_turn(way, 0, angle, turns);
  way.add({after, 0});
  return way;
}

std::optional<Connection> widest_turn(const PathPoint& from, const PathPoint& to,
                                      const PlanSettings& settings) {
  if (from.curvature != 0 || to.curvature != 0) return std::nullopt;
  const Vec2 between = to.position - settings.final_straight * to.tangent - from.position;
  // It turns to the side on which the end lies, by up to three quarters of a circle.
  const double side = std::copysign(1, cross(from.tangent - to.tangent, between));
  const double turn = side * angle_between(from.tangent, to.tangent);
  const double size = turn < 0 ? turn + 2 * pi : turn;
  if (size < pi / 4 || size > 1.5 * pi) return std::nullopt;

  const Vec2 middle = unit_vector(angle_of(from.tangent) + side * size / 2);
  const double sine = side * std::sin(size / 2);
  const double before = std::max(0.0, cross(between, middle) / sine);
  const double after = std::max(0.0, cross(middle, between) / sine);
  const double chord = dot(middle, between - before * from.tangent - after * to.tangent);
  const auto spare = [&](double radius) {
    return chord - Turns(1 / radius, settings.sharpness).chord(size);
  };
  const double tightest = 1 / settings.curvature;
  if (spare(tightest) < 0) return std::nullopt;
  // A plain arc of this radius has the chord already, and its transitions add to that.
  const double widest = chord / (2 * std::sin(size / 2));
  const double radius =
      find_zero(spare, tightest, spare(tightest), widest, spare(widest), 1e-11 * chord);
  if (!(std::abs(spare(radius)) <= 1e-9 * chord) || radius < tightest) return std::nullopt;
  Connection way;
  way.add({before, 0});
  add_turn(way, 0, side * size, Turns(1 / radius, settings.sharpness));
  way.add({after + settings.final_straight, 0});
  return way;
}

std::optional<Connection> connect_gently(const PathPoint& from, const PathPoint& to,
                                         const PlanSettings& settings) {
  const double run_in = to.curvature == 0 ? settings.final_straight : 0;
  const Vec2 between = to.position - run_in * to.tangent - from.position;
  const double chord = norm(between);
  const double leave = angle_between(between, from.tangent);
  const double meet = angle_between(between, to.tangent);
  constexpr double steepest =
      1;  // rad from the chord; Newton's method is sure to converge within it
  if (chord == 0 || std::max(std::abs(leave), std::abs(meet)) > steepest) return std::nullopt;

  // The unknowns are each piece's length and half the difference of the two inner curvatures, both
  // in units of the chord. The turn from end to end gives the sum of those curvatures.
  const auto way_for = [&](Vec2 unknowns) {
    const double third = unknowns.x * chord;
    const double mean = ((meet - leave) / third - (from.curvature + to.curvature) / 2) / 2;
    Connection way;
    way.add({third, mean - unknowns.y / chord});
    way.add({third, mean + unknowns.y / chord});
    way.add({third, to.curvature});
    return way;
  };
  const auto miss_for = [&](Vec2 unknowns) {
    return (end_of({{}, from.tangent, from.curvature}, way_for(unknowns)).position - between) /
           chord;
  };
  Vec2 unknowns{1.0 / 3, 4.5 * (leave + meet)};
  for (int round = 0; round < 8; ++round) {
    if (!(unknowns.x > 0.2 && unknowns.x < 1 && std::abs(unknowns.y) < 20)) break;
    if (const Vec2 miss = miss_for(unknowns); norm(miss) > 1e-10) {
      unknowns = unknowns + newton_step(miss_for, unknowns, miss);
      continue;
    }
    Connection way = way_for(unknowns);
    double curvature = from.curvature;
    for (const Piece& piece : way.pieces()) {
      const double change = piece.end_curvature - std::exchange(curvature, piece.end_curvature);
      if (std::abs(curvature) > settings.curvature ||
          std::abs(change) > settings.sharpness * piece.length) {
        return std::nullopt;
      }
    }
    way.add({run_in, to.curvature});
    return way;
  }
  return std::nullopt;
}

}  // namespace vfnav::route
