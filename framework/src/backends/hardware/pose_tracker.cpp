#include "hardware/pose_tracker.hpp"

#include <algorithm>

#include "motion/arc.hpp"
#include "motion/frames.hpp"

namespace vfnav::hardware {
namespace {

// Together they cover the longest latency and a timeout's worth of delay.
constexpr double history_step = 0.004;  // s
constexpr std::size_t history_size = 512;

}  // namespace

Pose PoseTracker::Reckoning::at(double later) const {
  return motion::along_arc(pose, speed * (later - time), yaw_rate * (later - time));
}

PoseTracker::PoseTracker(const scenario::PoseHandling& handling, std::optional<geo::LatLon> origin)
    : handling_(handling), has_origin_(origin.has_value()), history_(history_size) {
  history_.push_back({});
  if (origin) frame_.emplace(*origin);
}

void PoseTracker::advance(double now, double speed, double yaw_rate) {
  present_ = {now, present_.at(now), speed, yaw_rate};
  if (now >= history_.back().time + history_step) history_.push_back(present_);
}

Pose PoseTracker::reckoned_at(double time) const {
  if (time >= present_.time) return present_.pose;
  const auto later = std::ranges::upper_bound(history_, time, {}, &Reckoning::time);
  return (later == history_.begin() ? *later : *std::prev(later)).at(time);
}

bool PoseTracker::add(const Fix& fix) {
  const std::optional<double> time = time_of(fix);
  if (!time) return false;
  const Pose pose = vehicle_pose(fix);
  const Pose reckoned = reckoned_at(*time);
  take_correction(fix.correction, pose);
  if (fixes_++ > 0) {
    const Pose step = motion::compose(motion::inverse(reckoned_then_), reckoned);
    interval_ = *time - measured_at_;
    check_jump(motion::compose(measured_, step), pose);
    check_slip(step.position, motion::compose(motion::inverse(measured_), pose).position);
    if (interval_ > history_step) turn_ = wrap_angle(pose.heading - measured_.heading) / interval_;
  }
  if (fixes_ == 1) first_at_ = *time;
  measured_ = pose;
  reckoned_then_ = reckoned;
  measured_at_ = *time;
  return true;
}

/// The source's clock says when a fix was measured, however long a buffer held it up.
std::optional<double> PoseTracker::time_of(const Fix& fix) {
  if (!fix.stamp) return present_.time - handling_.latency;
  const std::optional<double> time = clock_.time_of(*fix.stamp, present_.time);
  return time ? std::optional(std::max(measured_at_, *time - handling_.latency)) : std::nullopt;
}

std::optional<double> PoseTracker::stamp_offset() const {
  const std::optional<double> offset = clock_.offset();
  return offset ? std::optional(*offset - handling_.latency) : std::nullopt;
}

Pose PoseTracker::vehicle_pose(const Fix& fix) {
  Pose antenna = fix.pose;
  is_placed_ = fix.place ? has_origin_ : fix.in_scenario_frame;
  if (fix.place) {
    const geo::LatLon point{fix.place->latitude, fix.place->longitude};
    if (!frame_) frame_.emplace(point);
    antenna = {frame_->to_local(point), fix.pose.heading + frame_->meridian_convergence(point)};
  }
  crab_.reset();
  if (fix.nose_heading) crab_ = *fix.nose_heading - fix.pose.heading;
  antenna.heading += crab_.value_or(0);
  const Pose body = motion::compose(antenna, motion::inverse(handling_.antenna));
  return {body.position, wrap_angle(body.heading - crab_.value_or(0))};
}

void PoseTracker::check_jump(const Pose& expected, const Pose& found) {
  constexpr double timing_error =
      0.1;  // s by which a fix may be dated wrongly: one period at 10 Hz
  const control::PoseError error = control::error_from(expected, found);
  jump_.reset();
  if (!error.within({handling_.max_jump + timing_error * std::abs(present_.speed),
                     handling_.max_heading_jump + timing_error * std::abs(present_.yaw_rate)})) {
    jump_ = error;
  }
}

/// A step counts by how far it moves the vehicle. Far from the odometry's origin, a small turn
/// comes with a large shift, and the two cancel.
void PoseTracker::take_correction(const Pose& correction, const Pose& pose) {
  const control::PoseError step =
      control::error_from(motion::compose(correction_, pose), motion::compose(correction, pose));
  relocation_.reset();
  if (has_pose() && !step.within({handling_.max_jump, handling_.max_heading_jump}))
    relocation_ = step;
  correction_ = correction;
}

/// Over a stretch long enough for noise and timing to cancel out.
void PoseTracker::check_slip(Vec2 reckoned_step, Vec2 measured_step) {
  constexpr double least_time = 1;      // s; ten times the timing error
  constexpr double least_distance = 2;  // m; four times the default max_jump
  stretch_ = {stretch_.reckoned + reckoned_step, stretch_.measured + measured_step,
              stretch_.time + interval_};
  const double distance = norm(stretch_.reckoned);
  if (stretch_.time < least_time || distance < least_distance) return;
  slip_.reset();
  // Half the distance is more than tyres slip, and as much as a heading that is 30° off.
  if (norm(stretch_.measured - stretch_.reckoned) > distance / 2 + handling_.max_jump)
    slip_ = stretch_;
  stretch_ = {};
}

double PoseTracker::rate() const {
  return measured_at_ > first_at_ ? static_cast<double>(fixes_ - 1) / (measured_at_ - first_at_)
                                  : 0;
}

void PoseTracker::place_at(const Pose& start) {
  anchor_ = {};
  if (!is_placed_) anchor_ = motion::compose(start, motion::inverse(carried()));
}

Pose PoseTracker::measured() const {
  return motion::compose(anchor_, motion::compose(correction_, measured_));
}

std::optional<double> PoseTracker::nose_heading() const {
  return crab_ ? std::optional(wrap_angle(measured().heading + *crab_)) : std::nullopt;
}

Pose PoseTracker::carried() const {
  return motion::compose(measured(),
                         motion::compose(motion::inverse(reckoned_then_), present_.pose));
}

}  // namespace vfnav::hardware
