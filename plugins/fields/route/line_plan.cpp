#include "line_plan.hpp"

#include <algorithm>
#include <cstdint>

#include "gears/connections.hpp"

namespace vfnav::route {
namespace {

constexpr std::int64_t links_per_plan = 2000;
/// In radii: how much of the line a join may pass over, rather than loop round to its beginning.
constexpr double longest_skip = 8;

/// A line's points numbered through all its laps. A closed one has a spare lap in front, for a
/// vehicle that joins it part of the way round.
class Laps {
 public:
  explicit Laps(const Line& line)
      : points_(line.points), links_(std::ssize(points_) - 1), count_(line.laps + 1) {}

  std::int64_t last() const { return count_ * links_; }
  /// Where the first lap that counts begins.
  std::int64_t first() const { return count_ > 1 ? links_ : 0; }

  PathPoint point(std::int64_t index) const {
    const LinePoint& point = points_[index == last() ? links_ : index % links_];
    return {point.position, point.tangent, point.curvature};
  }

  double station(std::int64_t index) const {
    const std::int64_t lap = index / links_;
    const double length = points_.back().station;
    const double within = points_[index % links_].station;
    // Both points of a corner at the seam must round to the same station.
    if (within == length) return static_cast<double>(lap + 1) * length;
    return static_cast<double>(lap) * length + within;
  }

  /// Of the last point that is not beyond `station`.
  std::int64_t index_at(double station) const {
    const double lap = std::floor(std::max(station, 0.0) / points_.back().station);
    const auto after = std::ranges::upper_bound(points_, station - lap * points_.back().station, {},
                                                &LinePoint::station);
    const std::int64_t within = std::max<std::int64_t>(after - points_.begin() - 1, 0);
    return std::min(static_cast<std::int64_t>(lap) * links_ + within, last());
  }

  /// Of two parts that are as near, such as at a crossing, the one that runs the vehicle's way.
  std::int64_t nearest(const PathPoint& start, double radius) const {
    const auto cost = [&](const LinePoint& point) {
      return norm(point.position - start.position) - radius * dot(point.tangent, start.tangent);
    };
    return std::ranges::min_element(points_, {}, cost) - points_.begin();
  }

  /// The first corner from `index` on, or else `limit`.
  std::int64_t corner_before(std::int64_t index, std::int64_t limit) const {
    while (index < limit && station(index + 1) > station(index)) ++index;
    return index;
  }

  /// The part of the line that one plan covers, from `index` on.
  std::vector<LinePoint> part_from(std::int64_t index) const {
    const std::int64_t end = std::min(index + links_per_plan, last());
    std::vector<LinePoint> part;
    part.reserve(static_cast<std::size_t>(end - index + 1));
    for (; index <= end; ++index) {
      part.push_back(points_[index == last() ? links_ : index % links_]);
      part.back().station = station(index);
    }
    return part;
  }

  /// Appends `part`, with whose first point `path` ends. `given` is that part before any fitting.
  LinePlan continued(SegmentedPath path, std::span<const LinePoint> part,
                     std::span<const LinePoint> given) const {
    const double joined = path.length();
    const double total = station(last());
    std::vector<double> given_left;
    if (part.data() != given.data()) {
      for (const Bend& bend : path.segments().front().path.bends_from(0))
        given_left.push_back(total - given.front().station + joined - bend.station);
      for (const LinePoint& point : given.subspan(1)) given_left.push_back(total - point.station);
    }
    Path* segment = &path.continue_in(Gear::forward, part.front().curvature);
    segment->reserve(part.size());
    for (std::size_t index = 1; index < part.size(); ++index) {
      const LinePoint& before = part[index - 1];
      const LinePoint& point = part[index];
      if (point.station > before.station) {
        segment->append({point.position, point.tangent, point.curvature},
                        point.station - before.station, before.max_speed);
        continue;
      }
      Manoeuvre corner;
      turn_between(corner, before.tangent, point.tangent);
      path.append(corner);
      if (index + 1 < part.size()) segment = &path.continue_in(Gear::forward, point.curvature);
    }
    const double beyond = total - given.back().station;
    const double renew_from = beyond > 0 ? (joined + path.length()) / 2 : unlimited;
    return {std::move(path), beyond, renew_from, std::move(given_left)};
  }

 private:
  std::span<const LinePoint> points_;
  std::int64_t links_;
  std::int64_t count_;
};

std::int64_t earliest_join(const Laps& laps, const Line& line, const PathPoint& start,
                           double radius) {
  if (line.remaining) {
    const std::int64_t reached = laps.index_at(laps.station(laps.last()) - *line.remaining);
    return line.join_nearest ? reached : std::max(reached, laps.first());
  }
  if (!line.join_nearest) return laps.first();
  const std::int64_t nearest = std::max<std::int64_t>(laps.nearest(start, radius) - 1, 0);
  const double lap_length = line.points.back().station;
  const bool at_the_beginning = laps.station(nearest) <= std::min(2 * radius, lap_length / 8);
  return at_the_beginning ? laps.first() + nearest : nearest;
}

/// In m. A short line is not passed over whole, or it would count as driven.
double most_skipped(const Line& line, double radius) {
  return std::min(longest_skip * radius, line.points.back().station / 2);
}

/// How the vehicle stands against the part of the line at which it may join.
enum class Fit {
  on,    ///< a planned join would gain nothing
  near,  ///< feedback can close the gap, which is better than a loop
  off
};

Fit fit_of(const SegmentedPath& whole, const Leg& leg, const PathPoint& start, double radius,
           double max_offset, double least_alignment) {
  const Path& line = whole.segments().front().path;
  const Projection foot = line.project(start.position, 0);
  const double alignment = dot(foot.point.tangent, start.tangent);
  const double offset = std::abs(foot.offset);
  if (foot.station < -0.05 * radius || foot.station > most_skipped(leg.line, radius) ||
      offset >= max_offset / 2 || leg.start.speed < -rest_speed || alignment <= least_alignment) {
    return Fit::off;
  }
  if (leg.line.remaining) return whole.length() - foot.station > 2 * radius ? Fit::on : Fit::off;
  if (foot.station > line.length()) return Fit::off;
  // A vehicle at rest can set its steering before it moves.
  const bool steered = leg.start.speed < rest_speed ||
                       std::abs(foot.point.curvature - start.curvature) * radius < 0.01;
  return steered && offset < 0.02 * radius && alignment > 0.999 ? Fit::on : Fit::near;
}

}  // namespace

LinePlan plan_line(const Leg& leg, const Outset& outset, const SteeringRange& range,
                   const DetourSettings& detour, const WindBound& wind, double max_offset) {
  const PathPoint& start = outset.state.point;
  const PlanSettings& settings = detour.space.usual;
  const Laps laps(leg.line);
  const double radius = 1 / settings.curvature;
  const std::int64_t earliest = earliest_join(laps, leg.line, start, radius);
  const std::vector<LinePoint> part = laps.part_from(earliest);
  LinePlan unjoined = laps.continued(SegmentedPath(laps.point(earliest)), part, part);
  // A line that is fitted to the wind begins at the vehicle, which an earlier fit may have led
  // wide.
  const bool windy = wind.wind != Vec2{};
  if (windy && fit_of(unjoined.path, leg, start, radius,
                      leg.line.remaining ? 2 * radius : max_offset, 0.7) != Fit::off) {
    const std::span<const LinePoint> rest = std::span(part).subspan(
        unjoined.path.segments().front().path.project(start.position, 0).index);
    if (const auto fitted = fit_to_wind(rest, start, wind)) {
      const LinePoint& first = fitted->front();
      return laps.continued(SegmentedPath({first.position, first.tangent, first.curvature}),
                            *fitted, rest);
    }
  }
  const Fit fit = fit_of(unjoined.path, leg, start, radius, max_offset, 0.9);
  if (fit == Fit::on) return unjoined;

  // Each metre of the line that is passed over counts as two driven, so only a loop is worth it.
  const auto target_at = [&](std::int64_t index) {
    const bool stop = index == laps.last() && leg.goal.speed == 0;
    const bool may_aim = stop && detour.costs.changes_gear();
    return Target{laps.point(index), stop, may_aim ? leg.goal.tolerance : Tolerance{0, 0}};
  };
  OpenPlan best;
  std::int64_t joined = earliest;
  double least_cost = unlimited;
  for (const double skip : {0.0, 1.0, 2.0, 3.0, 4.0, 6.0, longest_skip}) {
    const double ahead = std::min(skip * radius, most_skipped(leg.line, radius));
    const std::int64_t index =
        laps.corner_before(earliest, laps.index_at(laps.station(earliest) + ahead));
    const double skipped = 2 * (laps.station(index) - laps.station(earliest));
    if (norm(laps.point(index).position - start.position) + skipped >= least_cost) continue;
    SteeringRange onto = range;
    if (index < laps.last()) onto.usual.final_straight = onto.hardest.final_straight = 0;
    OpenPlan way = plan_on_open_ground(outset.state, target_at(index), onto, detour.costs);
    if (way.cost + skipped < least_cost) {
      least_cost = way.cost + skipped;
      best = std::move(way);
      joined = index;
    }
  }
  const double passed_over = laps.station(joined) - laps.station(earliest);
  if (fit == Fit::near && best.cost > 1.05 * passed_over + 0.1 * radius) return unjoined;
  DetourSettings joining = detour;
  if (joined < laps.last()) joining.space.usual.final_straight = 0;
  SegmentedPath path = outset.path;
  path.append(avoid_obstacles(outset.state, std::move(best.steps), target_at(joined), joining));
  if (target_at(joined).stop) return {std::move(path)};
  const std::vector<LinePoint> given = laps.part_from(joined);
  const auto fitted = fit_to_wind(given, laps.point(joined), wind);
  return laps.continued(std::move(path), fitted ? *fitted : given, given);
}

}  // namespace vfnav::route
