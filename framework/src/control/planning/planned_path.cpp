#include "control/planning/planned_path.hpp"

#include <algorithm>

#include "control/mission/mission_spec.hpp"

namespace vfnav::control {
namespace {

using Points = std::vector<PlannedPath::Point>;

/// For a curve that never comes by its goal, and for a path of many laps.
constexpr std::size_t most_points = 20'000;

/// Appends the field's way from the last of `points` to the end of `segment`.
void trace_drive(const Field& field, const PathSegment& segment, double step, Points& points) {
  const FieldTraits traits = field.traits();
  double progress = segment.progress;
  while (points.size() < most_points) {
    const PlannedPath::Point last = points.back();
    const Vec2 position = last.pose.position;
    const FieldSample here = field.sample(position, progress);
    const double to_go = traits.has_path && traits.previews
                             ? field.preview(position, here, 0).distance_to_go
                             : std::max(here.remaining, norm(segment.end.position - position));
    const double length = std::min(step, to_go);
    LinePoint next;
    if (traits.has_path) {
      next = field.point_ahead(position, here, length);
    } else {
      const double heading = angle_of(here.direction);
      next = {position + length * unit_vector(heading + length * here.along / 2),
              unit_vector(heading + length * here.along)};
    }
    if (!std::isfinite(next.position.x + next.position.y + next.tangent.x + next.tangent.y)) return;
    const Vec2 forward = segment.gear == Gear::reverse ? -next.tangent : next.tangent;
    points.push_back({{next.position, angle_of(forward)}, segment.gear, last.station + length});
    if (!(to_go > step)) return;
    progress = here.progress;
  }
}

void trace_turn(const PathSegment& segment, double angle_step, Points& points) {
  const double station = points.back().station;
  const int count = static_cast<int>(std::min(std::abs(segment.turn) / angle_step, 1000.0)) + 1;
  for (int left = count - 1; left >= 0; --left) {
    const double heading = wrap_angle(segment.end.heading - segment.turn * left / count);
    points.push_back({{segment.end.position, heading}, Gear::turn_in_place, station});
  }
}

}  // namespace

Points trace_plan(const Field& field, const Leg& leg, double step, double radius) {
  const PathSegment whole{.end = Series(leg).last.pose};
  const std::span<const PathSegment> segments =
      field.segments().empty() ? std::span(&whole, 1) : field.segments();
  Points points{{leg.start.pose, segments.front().gear}};
  for (const PathSegment& segment : segments) {
    if (segment.gear == Gear::turn_in_place) {
      trace_turn(segment, step / std::max(radius, step), points);
    } else {
      trace_drive(field, segment, step, points);
    }
  }
  return points;
}

}  // namespace vfnav::control
