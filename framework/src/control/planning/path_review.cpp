#include "control/planning/path_review.hpp"

#include <algorithm>
#include <utility>

#include "map/snapshot.hpp"

namespace vfnav::control {

PathReview::PathReview(std::shared_ptr<const PlannedPath> path, const map::Snapshot& obstacles)
    : path_(std::move(path)), ample_(std::clamp(obstacles.body().clearance / 2, 0.1, 0.8)) {
  accept(obstacles);
}

void PathReview::accept(const map::Snapshot& obstacles) {
  planned_gaps_.resize(path_->points.size());
  for (std::size_t index = index_; index < planned_gaps_.size(); ++index)
    planned_gaps_[index] = gap_at(index, obstacles);
}

double PathReview::gap_at(std::size_t index, const map::Snapshot& obstacles) const {
  const double touching = obstacles.body().touching_distance();
  return std::min(
      ample_, obstacles.vehicle_distance(path_->points[index].pose, touching + ample_) - touching);
}

void PathReview::advance_to(Vec2 position, Gear gear) {
  const std::vector<PlannedPath::Point>& points = path_->points;
  const auto distance = [&](std::size_t index) {
    return norm(points[index].pose.position - position);
  };
  const auto in_gear = [&](std::size_t index) {
    return index < points.size() && points[index].gear == gear;
  };
  if (!in_gear(index_)) {
    // At a cusp the way back lies on the way there, so only the gear tells them apart.
    std::size_t next = index_;
    while (next < points.size() && !in_gear(next)) ++next;
    if (next == points.size() ||
        points[next].station - points[index_].station > 2 * (distance(index_) + ample_))
      return;
    index_ = next;
  }
  while (in_gear(index_ + 1) && distance(index_ + 1) < distance(index_)) ++index_;
}

PathReview::Finding PathReview::check(const map::Snapshot& obstacles) const {
  constexpr double kept_share = 0.6;  // of a planned gap; a lidar's noise takes less than the rest
  constexpr double passable = 0.02;   // m
  const map::Body& body = obstacles.body();
  const std::vector<PlannedPath::Point>& points = path_->points;
  Finding finding;
  bool leaving = true;  // a disc that begins just inside its clearance is planned out of it
  for (std::size_t index = index_ + 1; index < points.size(); ++index) {
    const double gap = gap_at(index, obstacles);
    leaving = leaving && planned_gaps_[index] <= 0 &&
              body.is_just_inside(planned_gaps_[index] + body.clearance);
    if (leaving || (gap > 0 && gap >= kept_share * planned_gaps_[index])) continue;
    if (!std::exchange(finding.narrowed, true))
      finding.distance = points[index].station - points[index_].station;
    if (gap < passable) finding.too_tight = true;
    if (gap > 0) continue;
    finding.blocked = points[index].pose.position;
    break;
  }
  return finding;
}

bool PathReview::reverses_into_unseen(const map::Snapshot& obstacles, double reach) const {
  for (const PlannedPath::Point& point : path_->points) {
    if (point.gear != Gear::reverse || point.station > reach) break;
    if (obstacles.covers_unseen(point.pose)) return true;
  }
  return false;
}

double PathReview::cost_to_go(double stop_cost) const {
  const std::vector<PlannedPath::Point>& points = path_->points;
  double cost = points.back().station - points[index_].station;
  for (std::size_t index = index_ + 1; index < points.size(); ++index) {
    if (points[index].gear != points[index - 1].gear) cost += stop_cost;
  }
  return cost;
}

}  // namespace vfnav::control
