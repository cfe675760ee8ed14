#include "map/surface_update.hpp"

#include "map/obstacle_map.hpp"

namespace vfnav::map {
namespace {

constexpr int misses_to_remove = 10;
constexpr int certain_miss = 5;        // counts as this many, so two such scans remove a point
constexpr double thinnest = 0.01;      // m: the breadth of a thing of which no more is known
constexpr double direct_pass = 0.004;  // m from a point, for a beam to have gone right through it

constexpr int most_samples = 8;        // in a point's mean, so that it follows a pose that drifts
constexpr double settling_time = 0.6;  // s in one place; a walker is found to move before that

/// A hit that is nearer than a point, or than the map, by this share of the depth is something new.
constexpr double share_in_front = 0.6;

/// m: a cell, and at least five standard deviations of a usual lidar's noise.
double depth_for(double resolution) { return std::max(resolution, 0.05); }

bool has_settled(const SurfacePoint& point) {
  return point.last_seen - point.first_seen >= settling_time;
}

}  // namespace

Box SurfaceUpdate::region_of(const Sweep& sweep, double resolution) {
  const Vec2 border = 4 * depth_for(resolution) * Vec2{1, 1};
  return {sweep.extent().low - border, sweep.extent().high + border};
}

SurfaceUpdate::SurfaceUpdate(const Sweep& sweep, std::vector<SurfacePoint> points,
                             const ObstacleMap* mapped, double resolution)
    : sweep_(&sweep),
      width_(0.4 * resolution),
      depth_(depth_for(resolution)),
      points_(std::move(points)),
      is_stored_(sweep.size()) {
  for (int index = 0; mapped != nullptr && index < sweep.size(); ++index) {
    is_stored_[index] =
        sweep[index].hit && mapped->distance(sweep.end_of(index)) < share_in_front * depth_;
  }
  is_still_ = is_stored_;
  bearings_.reserve(points_.size());
  for (SurfacePoint& point : points_) {
    Sweep::Bearing& bearing = bearings_.emplace_back(sweep.bearing_of(point.position, width_));
    compare(point, bearing);
  }
}

/// Calls `visit(index)` for each beam whose hit the point at `bearing` stands for.
template <class Visit>
void SurfaceUpdate::for_each_hit_on(const Sweep::Bearing& bearing, const Visit& visit) const {
  const Sweep& sweep = *sweep_;
  // The first beam and the last pass outside the point's width.
  for (int index = bearing.first + 1; index < bearing.last; ++index) {
    const double beyond = sweep[index].range - bearing.range;
    if (sweep[index].hit && beyond > -share_in_front * depth_ && beyond < depth_)
      visit(sweep.wrapped(index));
  }
}

void SurfaceUpdate::compare(SurfacePoint& point, Sweep::Bearing& bearing) {
  const Sweep& sweep = *sweep_;
  refine(point, bearing);
  bool is_seen = false;
  for_each_hit_on(bearing, [&](int index) {
    is_seen = true;
    point.breadth = std::max(point.breadth, static_cast<float>(sweep[index].breadth));
    if (has_settled(point)) is_still_[index] = true;
  });
  if (is_seen) {
    point.last_seen = sweep.time();
    point.misses = 0;
  } else {
    point.misses = static_cast<std::uint8_t>(point.misses + weigh_miss(point, bearing));
  }
}

/// Moves the point along the beam, to the mean of the ranges that were measured for it. A point
/// that noise put in front of a surface thus returns to it, and walls do not thicken.
void SurfaceUpdate::refine(SurfacePoint& point, Sweep::Bearing& bearing) const {
  const Sweep& sweep = *sweep_;
  const auto is_near = [&](int index, double within) {
    const Sweep::Beam& beam = sweep[index];
    return beam.hit && !beam.too_near && std::abs(beam.range - bearing.range) < within;
  };
  const int nearest = bearing.nearest();
  const double aside = std::abs(bearing.index - nearest) * sweep.step() * bearing.range;
  if (!is_near(nearest, 1.2 * depth_) || aside > width_ / 2 || bearing.range < depth_) return;
  const double beyond = sweep[nearest].range - bearing.range;
  const bool stands_out = beyond > depth_ / 2;
  // At the edge of a round thing, a point that has just gone out of sight would be drawn back into
  // it, again and again, until the far side had no points.
  const bool at_edge = !is_near(bearing.first, 2 * depth_) || !is_near(bearing.last, 2 * depth_);
  if (at_edge && point.samples == most_samples && !stands_out) return;
  if (point.samples < most_samples) ++point.samples;
  const double shift = beyond / point.samples;
  point.position = point.position + (shift / bearing.range) * (point.position - sweep.origin());
  bearing.range += shift;
}

/// The hits on a wall that is seen nearly edge-on are far apart, so its near end has none.
bool SurfaceUpdate::may_end_a_grazed_wall(const Sweep::Bearing& bearing) const {
  const Sweep& sweep = *sweep_;
  for (int index = bearing.first; index <= bearing.last; ++index) {
    for (const int side : {-1, 1}) {
      const Sweep::Beam& next = sweep[index + side];
      const double stride = next.range - sweep[index].range;
      if (sweep[index].hit && next.hit && sweep[index].range - stride < bearing.range + depth_ &&
          sweep[index + 2 * side].range > next.range + stride / 2)
        return true;
    }
  }
  return false;
}

/// The beams on both sides of the point must have gone past it, so one that grazes a wall removes
/// nothing. They may still have passed on both sides of a thin thing, and then only a beam right
/// through the point counts, and only a little.
int SurfaceUpdate::weigh_miss(const SurfacePoint& point, const Sweep::Bearing& bearing) const {
  if (!sweep_->sees_through(bearing, depth_) || may_end_a_grazed_wall(bearing)) return 0;
  const double spacing = bearing.range * sweep_->step();
  if (spacing <= std::max(thinnest, point.breadth / 2.0)) return certain_miss;
  return static_cast<int>(std::abs(bearing.index - bearing.nearest()) * spacing < direct_pass);
}

/// A thing leaves points in the scans before it is found to move, and may then hide them.
bool SurfaceUpdate::is_trail(const SurfacePoint& point, const Sweep::Bearing& bearing,
                             const MotionDetector::Finding& motion) const {
  constexpr double walking_speed = 1.5;  // m/s
  constexpr double slack = 0.2;          // m, for the spacing of the moving points
  const double unseen_for = sweep_->time() - point.last_seen;
  if (motion.points.empty() || has_settled(point) || unseen_for > settling_time) return false;
  bool is_on_still_thing = false;
  for_each_hit_on(bearing, [&](int index) { is_on_still_thing |= !motion.moves[index]; });
  const double reach = slack + walking_speed * unseen_for;
  return !is_on_still_thing && std::ranges::any_of(motion.points, [&](Vec2 moving) {
    return dot(moving - point.position, moving - point.position) < reach * reach;
  });
}

std::vector<SurfacePoint> SurfaceUpdate::finish(const MotionDetector::Finding& motion) && {
  std::size_t kept = 0;
  for (std::size_t index = 0; index < points_.size(); ++index) {
    const SurfacePoint& point = points_[index];
    if (point.misses >= misses_to_remove || is_trail(point, bearings_[index], motion)) continue;
    if (point.last_seen == sweep_->time())
      for_each_hit_on(bearings_[index], [&](int beam) { is_stored_[beam] = true; });
    points_[kept++] = point;
  }
  points_.resize(kept);
  add_new_points(motion.moves);
  return std::move(points_);
}

/// The two ends of an object come first, so that its whole width is kept.
void SurfaceUpdate::add_new_points(const std::vector<bool>& moves) {
  const Sweep& sweep = *sweep_;
  const auto add = [&](int index) {
    if (is_stored_[sweep.wrapped(index)] || moves[sweep.wrapped(index)]) return;
    const Vec2 hit = sweep.end_of(index);
    points_.push_back({hit, sweep.time(), sweep.time(), static_cast<float>(sweep[index].breadth)});
    for_each_hit_on(sweep.bearing_of(hit, width_), [&](int beam) { is_stored_[beam] = true; });
  };
  for (const auto& [first, last] : sweep.objects()) {
    add(last);
    for (int index = first; index < last; ++index) add(index);
  }
}

}  // namespace vfnav::map
