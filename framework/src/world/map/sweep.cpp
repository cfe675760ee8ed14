#include "map/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "map/polygon.hpp"
#include "map/pose_correction.hpp"
#include "motion/frames.hpp"

namespace vfnav::map {
namespace {

constexpr double least_angle_step = 1e-6;  // rad
constexpr double own_margin = 0.01;        // m around the body, within which a hit is on the body
constexpr double range_noise = 0.05;       // m: five standard deviations of a usual lidar

void check_scan(const Scan& scan, const Pose& pose) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  const std::size_t beams = scan.ranges.size();
  require(std::isfinite(scan.time), "the scan's time is not finite; give it in seconds");
  require(beams > 0, "the scan has no beams; give at least one range");
  if (beams > Sweep::most_beams) {
    throw std::invalid_argument(fmt::format(
        "the scan has {} beams, and the limit is {}; leave some out", beams, Sweep::most_beams));
  }
  require(std::isfinite(scan.first_angle) && std::isfinite(scan.angle_step),
          "the scan's first angle or angle step is not finite; give both in radians");
  require(beams == 1 || std::abs(scan.angle_step) >= least_angle_step,
          "the scan's angle step is zero; give the angle between two beams, in radians");
  require(static_cast<double>(beams - 1) * std::abs(scan.angle_step) <= 2.1 * pi,
          "the scan sweeps more than a full turn; give its angle step in radians");
  require(scan.min_range >= 0 && scan.max_range > scan.min_range,
          "the scan's range limits are invalid; give 0 <= min_range < max_range, in metres");
  require(is_placeable(scan.mount), "the scan's mount is not finite; give it in m and radians");
  require(is_placeable(pose), "the vehicle's pose at the scan is not finite; check its source");
}

/// A beam in the vehicle's frame.
struct OwnBeam {
  const Body& body;
  Vec2 origin;
  Vec2 direction;

  bool is_on_body(double range, double margin) const {
    const Vec2 point = origin + range * direction;
    if (norm(point) > body.clearance + margin) return false;
    return body.is_disc() || signed_distance(body.footprint, point) <= margin;
  }

  Sweep::Beam read(double range, const Scan& scan, double reach) const {
    if (range == -unlimited) return read_too_near(std::min(scan.min_range, reach));
    if (!(range >= scan.min_range) || range == 0) return {};
    // A limit that was rounded to a float, as the ranges are, still counts as the limit.
    if (range >= scan.max_range * (1 - 1e-7) || range > reach)
      return {.range = std::min(scan.max_range, reach)};
    // Noise may put a hit on the body's outside in front of it.
    if (is_on_body(range, own_margin) || is_on_body(range + range_noise, 0)) return {};
    return {.range = range, .hit = true};
  }

  /// The obstacle may be anywhere under `limit`, so it is put just outside the body.
  Sweep::Beam read_too_near(double limit) const {
    if (limit == 0 || is_on_body(limit, own_margin)) return {};
    double range = limit;
    while (range > 2 * own_margin && !is_on_body(range - own_margin, 3 * own_margin))
      range -= own_margin;
    return {.range = range, .hit = true, .too_near = true};
  }
};

}  // namespace

bool is_placeable(const Pose& pose) {
  constexpr double farthest = 1e10;  // m
  return norm(pose.position) < farthest && std::isfinite(pose.heading);
}

Sweep::Sweep(const Scan& scan, const Pose& pose, const Body& body, double reach)
    : time_(scan.time),
      heading_(pose.heading),
      step_(scan.ranges.size() == 1 ? degree : std::abs(scan.angle_step)) {
  check_scan(scan, pose);
  const Vec2 forward = unit_vector(pose.heading);
  const auto turned = [&](Vec2 own) { return own.x * forward + own.y * left_of(forward); };
  origin_ = pose.position + turned(scan.mount.position);

  // Many lidars repeat their first beam at the end of a full turn.
  const auto per_turn = static_cast<std::size_t>(std::max(2.0, std::round(2 * pi / step_)));
  const std::size_t count = std::min(scan.ranges.size(), per_turn);
  is_circle_ = count == per_turn;
  const auto own_direction = [&](double index) {
    return unit_vector(scan.mount.heading + scan.first_angle + index * scan.angle_step);
  };
  middle_ = turned(own_direction(static_cast<double>(count - 1) / 2));
  beams_.resize(count);
  for (std::size_t index = 0; index < count; ++index) {
    const OwnBeam own{body, scan.mount.position, own_direction(static_cast<double>(index))};
    Beam& beam = beams_[scan.angle_step < 0 ? count - 1 - index : index];
    beam = own.read(scan.ranges[index], scan, reach);
    beam.direction = turned(own.direction);
  }
  estimate_noise();
  smooth();
  find_objects();
  find_extent();
}

void Sweep::move_by(const PoseCorrection& correction) {
  const Pose lidar = correction.moved(Pose{origin_, heading_});
  origin_ = lidar.position;
  heading_ = lidar.heading;
  middle_ = correction.turned(middle_);
  for (Beam& beam : beams_) beam.direction = correction.turned(beam.direction);
  find_extent();
}

void Sweep::find_extent() {
  extent_ = {origin_, origin_};
  for (int index = 0; index < size(); ++index) extent_ = extent_.with(end_of(index));
}

/// From the lower quartile of the ranges' second differences, which edges and corners do not reach.
void Sweep::estimate_noise() {
  constexpr std::size_t fewest = 24;
  constexpr double quartile = 0.78;  // standard deviations of one range
  constexpr double most = 0.05;      // m; anything rougher is the scene, and not the lidar
  std::vector<double> bends;
  for (int index = 1; index + 1 < size(); ++index) {
    const std::span<const Beam> three(&beams_[index - 1], 3);
    if (three[0].hit && three[1].hit && three[2].hit)
      bends.push_back(std::abs(three[0].range - 2 * three[1].range + three[2].range));
  }
  if (bends.size() < fewest) return;
  const auto lower = bends.begin() + std::ssize(bends) / 4;
  std::nth_element(bends.begin(), lower, bends.end());
  noise_ = std::min(*lower / quartile, most);
}

/// Near the lidar, several beams meet the same 4 cm of a surface, and their mean has less noise.
/// They are taken in pairs, one from either side, so that a slanting surface stays where it is.
void Sweep::smooth() {
  constexpr double half_width = 0.02;  // m
  constexpr double most_pairs = 4;
  std::vector<Beam> smoothed = beams_;
  for (int index = 0; index < size(); ++index) {
    const Beam& beam = beams_[index];
    const auto is_alike = [&](const Beam& other) {
      return other.hit && !other.too_near && std::abs(other.range - beam.range) < 1.5 * range_noise;
    };
    if (!is_alike(beam)) continue;
    const auto pairs = static_cast<int>(std::min(most_pairs, half_width / (beam.range * step_)));
    double sum = beam.range;
    int apart = 1;
    for (; apart <= pairs; ++apart) {
      const Beam& right = (*this)[index - apart];
      const Beam& left = (*this)[index + apart];
      if (!is_alike(right) || !is_alike(left)) break;
      sum += right.range + left.range;
    }
    smoothed[index].range = sum / (2 * apart - 1);
  }
  beams_ = std::move(smoothed);
}

void Sweep::find_objects() {
  constexpr double widest_step = 0.15;  // m in range; the edge of a round thing falls away steeply
  const auto continues = [&](int index) {
    const Beam& before = (*this)[index - 1];
    const Beam& beam = (*this)[index];
    return before.hit && beam.hit &&
           std::abs(beam.range - before.range) < widest_step + 2 * step_ * beam.range;
  };
  int begin = 0;
  while (begin < size() && continues(begin)) ++begin;
  begin %= size();
  for (int index = begin; index < begin + size(); ++index) {
    if (!(*this)[index].hit) continue;
    if (index == begin || !continues(index)) objects_.push_back({index, index});
    objects_.back().last = index;
  }
  for (const auto& [first, last] : objects_) {
    for (int index = first; index <= last; ++index) {
      Beam& beam = beams_[wrapped(index)];
      beam.breadth = (last - first) * step_ * beam.range;
    }
  }
}

Sweep::Bearing Sweep::bearing_of(Vec2 point, double margin) const {
  constexpr double widest = 1;  // rad, for a point at the lidar itself
  const Vec2 offset = point - origin_;
  const double range = norm(offset);
  const double index = angle_of(motion::in_frame(middle_, offset)) / step_ + (size() - 1) / 2.0;
  const double spread = (margin < widest * range ? margin / range : widest) / step_;
  const auto bounded = [&](double beam) {
    return static_cast<int>(std::clamp(beam, -1.0 * size(), 2.0 * size() - 1));
  };
  return {range, index, bounded(std::floor(index - spread)), bounded(std::ceil(index + spread))};
}

bool Sweep::sees_through(const Bearing& bearing, double depth) const {
  const double beyond = bearing.range + depth;
  if ((*this)[bearing.nearest()].range <= beyond) return false;
  for (int index = bearing.first; index <= bearing.last; ++index) {
    if ((*this)[index].range <= beyond) return false;
  }
  return true;
}

}  // namespace vfnav::map
