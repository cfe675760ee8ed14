#include "control/planning/path_review.hpp"

#include <algorithm>

#include "map/snapshot.hpp"

namespace vfnav::control {

PathReview::PathReview(std::shared_ptr<const PlannedPath> path, const map::Snapshot& obstacles)
    : path_(std::move(path)), ample_(std::clamp(obstacles.body().clearance / 2, 0.1, 0.8)) {
  planned_gaps_.reserve(path_->points.size());
  for (std::size_t index = 0; index < path_->points.size(); ++index)
    planned_gaps_.push_back(gap_at(index, obstacles));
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
  Finding finding;
  for (std::size_t index = index_ + 1; index < planned_gaps_.size(); ++index) {
    const double gap = gap_at(index, obstacles);
    // A disc that begins just inside its clearance is planned out of it.
    const bool leaves = gap <= 0 && planned_gaps_[index] <= 0 &&
                        planned_gaps_[index] >= planned_gaps_.front() &&
                        planned_gaps_.front() <= 0 &&
                        obstacles.body().is_just_inside(gap + obstacles.body().clearance);
    if (gap <= 0 && !leaves)
      return {.narrowed = true, .blocked = path_->points[index].pose.position};
    if (gap > 0 && gap < kept_share * planned_gaps_[index]) finding.narrowed = true;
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
