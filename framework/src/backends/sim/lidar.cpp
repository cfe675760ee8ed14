#include "sim/lidar.hpp"

#include <algorithm>

#include "map/obstacle_map.hpp"
#include "map/polygon.hpp"
#include "motion/frames.hpp"

namespace vfnav::sim {
namespace {

constexpr double scan_time_slack = 1e-9;  // s, so that rounding makes no scan a tick late

/// Apart from the pose's noise, so that adding a lidar leaves that noise as it was.
std::mt19937_64 lidar_stream(std::int64_t seed) {
  constexpr std::uint64_t stream = 0x9e3779b97f4a7c15;
  return std::mt19937_64(static_cast<std::uint64_t>(seed) ^ stream);
}

/// In a full circle, the last beam does not repeat the first.
double angle_between_beams(const scenario::Lidar& lidar) {
  const bool is_full_circle = lidar.field_of_view > 2 * pi - 1e-6;
  return lidar.field_of_view / (is_full_circle ? lidar.beams : lidar.beams - 1);
}

}  // namespace

Lidar::Lidar(const scenario::Scenario& scenario)
    : scenario_(&scenario),
      scan_{.mount = scenario.lidar->mount,
            .first_angle = -scenario.lidar->field_of_view / 2,
            .angle_step = angle_between_beams(*scenario.lidar),
            .max_range = scenario.lidar->range},
      exact_(scenario.lidar->beams),
      measured_(scenario.lidar->beams),
      random_(lidar_stream(scenario.seed)) {
  for (int beam = 0; beam < scenario.lidar->beams; ++beam)
    directions_.push_back(unit_vector(scan_.first_angle + beam * scan_.angle_step));
}

bool Lidar::is_due(double time) const {
  const double now = time + scan_time_slack;
  return now >= next_time_ && now < scenario_->sim.lidar_fails_at.value_or(unlimited);
}

const Scan& Lidar::scan(const Pose& vehicle, double time) {
  const double rate = scenario_->lidar->rate;
  next_time_ = (std::floor((time + scan_time_slack) * rate) + 1) / rate;
  const Pose lidar = motion::compose(vehicle, scan_.mount);
  origin_ = lidar.position;
  forward_ = unit_vector(lidar.heading);

  std::ranges::fill(exact_, scan_.max_range);
  for (const scenario::HiddenObstacle& hidden : scenario_->sim.obstacles)
    cast_at(hidden.corners, hidden.radius, time * hidden.velocity);
  if (const map::ObstacleMap* mapped = scenario_->obstacles.get()) {
    for (const map::Shape& shape : mapped->shapes()) cast_at(shape.corners, shape.radius, {});
    if (mapped->map() != nullptr) cast_at_map(*mapped->map(), 0, exact_.size(), 0);
  }

  const double sigma = scenario_->sim.range_noise;
  std::ranges::transform(exact_, measured_.begin(), [&](double range) {
    if (range >= scan_.max_range) return static_cast<float>(unlimited);
    if (sigma > 0 && range > 0) range += sigma * normal_(random_);
    return static_cast<float>(range > 0 ? range : -unlimited);
  });
  scan_.time = time;
  scan_.ranges = measured_;
  return scan_;
}

/// For the beams from `first` to before `end`, which are known to be `clear` for so many m. They
/// cross open space together, as a fan that is halved wherever it comes near a blocked cell.
void Lidar::cast_at_map(const map::DistanceField& map, std::size_t first, std::size_t end,
                        double clear) {
  constexpr std::size_t smallest_fan = 6;  // beams
  const auto in_world = [&](std::size_t beam) {
    return directions_[beam].x * forward_ + directions_[beam].y * left_of(forward_);
  };
  const std::size_t middle = (first + end) / 2;
  const Vec2 axis = in_world(middle);
  const double half_width = static_cast<double>(middle - first) * scan_.angle_step;
  const double worth_a_leap = 2 * map.occupancy().resolution;
  while (clear < scan_.max_range) {
    const double room = map.at_least(origin_ + clear * axis) - clear * half_width;
    if (room < worth_a_leap) break;
    clear += room;
  }
  if (clear >= scan_.max_range) return;
  if (end - first > smallest_fan) {
    cast_at_map(map, first, middle, clear);
    cast_at_map(map, middle, end, clear);
    return;
  }
  for (std::size_t beam = first; beam < end; ++beam) {
    const Vec2 direction = in_world(beam);
    const double rest = exact_[beam] - clear;
    if (rest <= 0) continue;
    const double length = map.cast_ray(origin_ + clear * direction, direction, rest);
    if (length < rest) exact_[beam] = clear + length;
  }
}

/// A circle or a polygon, as in map::Shape, that has moved by `shift`.
void Lidar::cast_at(std::span<const Vec2> corners, double radius, Vec2 shift) {
  const auto in_lidar_frame = [&](Vec2 corner) {
    return motion::in_frame(forward_, corner + shift - origin_);
  };
  if (corners.size() == 1) return cast_at_circle(in_lidar_frame(corners.front()), radius);
  int winding = 0;
  Vec2 from = in_lidar_frame(corners.back());
  for (const Vec2 corner : corners) {
    const Vec2 to = in_lidar_frame(corner);
    winding += map::winding_of_side({}, from, to);
    cast_at_side(from, to);
    from = to;
  }
  if (winding != 0) std::ranges::fill(exact_, 0);
}

/// Calls `cast` with at least the beams from `first_angle` to `width` rad counter-clockwise of it.
template <class Cast>
void Lidar::for_beams_between(double first_angle, double width, const Cast& cast) {
  constexpr double margin = 1e-6;  // beams
  const double last_beam = static_cast<double>(exact_.size()) - 1;
  const double start = wrap_angle(first_angle) - scan_.first_angle;
  for (const double angle : {start, start - 2 * pi}) {
    const double last = std::min((angle + width) / scan_.angle_step + margin, last_beam);
    if (last < 0) continue;
    const double first = std::max(std::ceil(angle / scan_.angle_step - margin), 0.0);
    for (auto beam = static_cast<std::size_t>(first); beam <= static_cast<std::size_t>(last);
         ++beam)
      exact_[beam] = std::min(exact_[beam], cast(directions_[beam]));
  }
}

void Lidar::cast_at_circle(Vec2 centre, double radius) {
  const double distance = norm(centre);
  if (distance - radius >= scan_.max_range) return;
  if (distance <= radius) return std::fill(exact_.begin(), exact_.end(), 0);
  const double half_width = std::asin(radius / distance);
  for_beams_between(angle_of(centre) - half_width, 2 * half_width, [&](Vec2 direction) {
    const double aside = cross(direction, centre);
    const double squared = radius * radius - aside * aside;
    return squared < 0 ? unlimited : dot(direction, centre) - std::sqrt(squared);
  });
}

void Lidar::cast_at_side(Vec2 from, Vec2 to) {
  if (map::squared_distance_to_segment({}, from, to) >= scan_.max_range * scan_.max_range) return;
  if (cross(from, to) < 0) std::swap(from, to);
  const double area = cross(from, to);
  if (area == 0) return;  // it is seen edge-on, so a beam meets the sides next to it
  const double farthest = std::max(norm(from), norm(to));
  for_beams_between(angle_of(from), std::atan2(area, dot(from, to)), [&](Vec2 direction) {
    const double slant = cross(direction, to - from);
    if (slant <= 0) return unlimited;
    return std::min(area / slant, farthest);
  });
}

}  // namespace vfnav::sim
