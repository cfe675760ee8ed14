#include "control/perception/perception.hpp"

#include <algorithm>
#include <stdexcept>

#include "motion/frames.hpp"

namespace vfnav::control {
namespace {

constexpr double sample_spacing = 0.004;  // s; a faster loop leaves out some poses
constexpr double history_span = 1;        // s, which is longer than a scan may be late

map::ObstacleLayer::Settings layer_settings(const Surroundings& surroundings) {
  const LidarSettings lidar = surroundings.lidar.value_or(LidarSettings{});
  return {.body = {surroundings.clearance, surroundings.footprint},
          .mapped = surroundings.mapped,
          .has_lidar = surroundings.lidar.has_value(),
          .resolution = lidar.resolution,
          .range = lidar.range};
}

}  // namespace

Perception::Perception(Surroundings surroundings)
    : surroundings_(std::move(surroundings)),
      layer_(layer_settings(surroundings_)),
      snapshot_(&layer_.for_tick()),
      samples_(surroundings_.lidar ? static_cast<std::size_t>(history_span / sample_spacing) : 1) {}

void Perception::update(double time, const State& now, const Pose& reckoned) {
  if (!surroundings_.is_live()) return;
  snapshot_ = &layer_.for_tick();
  const Pose step = motion::compose(motion::inverse(present_.pose), reckoned);
  present_ = {time, now.pose, motion::compose(present_.odometry, step)};
  if (!began_) began_ = time;
  // The queue fills up only if no scan comes, which is a fault.
  if (surroundings_.lidar && time - sampled_at_ >= sample_spacing && samples_.push(present_))
    sampled_at_ = time;
}

std::optional<double> Perception::stale_for() const {
  if (!surroundings_.lidar || !began_) return std::nullopt;
  const double age = present_.time - snapshot_->scan_time().value_or(*began_);
  return age > scan_timeout + 1e-9 ? std::optional(age) : std::nullopt;
}

void Perception::add_scan(const Scan& scan) {
  if (!surroundings_.lidar)
    throw std::invalid_argument("the scenario has no lidar; add a lidar block");
  take_samples();
  if (history_.empty()) return;
  // Such a scan would hide a lidar that has stopped.
  if (scan.time > history_.back().time + scan_timeout) {
    throw std::invalid_argument(
        "the scan's time lies in the future; use the same clock as for the poses");
  }
  const auto tells_something = [&](float range) {
    return range == -unlimited || (range > 0 && range >= scan.min_range);
  };
  if (!scan.ranges.empty() && std::isfinite(scan.min_range) &&
      std::ranges::none_of(scan.ranges, tells_something))
    return;
  layer_.add_scan(scan, pose_at(scan.time, &Sample::pose), pose_at(scan.time, &Sample::odometry));
}

void Perception::take_samples() {
  samples_.consume_all([&](const Sample& sample) {
    if (history_.empty()) layer_.note_start(sample.pose.position);
    layer_.note_body(sample.pose);
    history_.push_back(sample);
    while (history_.size() > 2 && history_[1].time < sample.time - history_span)
      history_.pop_front();
  });
}

/// Between the two samples around `time`, or carried on from the last two.
Pose Perception::pose_at(double time, Pose Sample::*which) const {
  if (history_.size() == 1 || time <= history_.front().time) return history_.front().*which;
  const auto after =
      std::ranges::lower_bound(history_.begin(), history_.end() - 1, time, {}, &Sample::time);
  const Sample& before = *(after - 1);
  const double share = (time - before.time) / (after->time - before.time);
  const Pose& from = before.*which;
  const Pose& to = (*after).*which;
  return {from.position + share * (to.position - from.position),
          from.heading + share * wrap_angle(to.heading - from.heading)};
}

}  // namespace vfnav::control
