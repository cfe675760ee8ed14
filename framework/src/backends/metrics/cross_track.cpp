#include "metrics/cross_track.hpp"

#include <algorithm>

namespace vfnav::metrics {

CrossTrack::CrossTrack(const control::MissionSpec& mission, double turn_radius)
    : points_(mission.path->points),
      links_(std::ssize(*points_) - 1),
      closed_(mission.path->closed),
      join_nearest_(mission.path->join_nearest),
      laps_(mission.laps()),
      turn_radius_(turn_radius),
      tolerance_(mission.tolerance.position) {
  for (std::int64_t link = 0; link < links_; ++link) has_corners_ = has_corners_ || is_corner(link);
}

double CrossTrack::add(const Pose& pose, const control::Decision& decision) {
  constexpr double turning_back_radii = 8;
  const bool first_tick = phase_ == Phase::starting;
  if (first_tick) begin_leg(pose);
  if (phase_ == Phase::joining && !closing_error_) {
    link_ = nearest_link(pose, entry_first_, entry_end_);
  }
  if (has_corners_) turn_corner(pose);
  slide_to(pose.position);
  const Offset offset = offset_of(pose);

  if (phase_ == Phase::joining) {
    const bool settled = has_settled(offset, first_tick ? 0 : norm(pose.position - position_));
    const bool starts_on_it = first_tick && closing_error_ && *closing_error_ <= tolerance_;
    if (starts_on_it || settled || decision.arrival) phase_ = Phase::following;
    joined_at_ = station(link_);
  } else if (phase_ == Phase::following && offset.alignment < 0 &&
             station(link_) < joined_at_ + turning_back_radii * turn_radius_) {
    // It only ran along the path on its way round to where it joins.
    phase_ = Phase::joining;
    closing_error_.reset();
    leg_ = {};
  }
  if (phase_ == Phase::following) {
    leg_ = {leg_.ticks + 1, leg_.squares + offset.error * offset.error,
            std::max(leg_.largest, std::abs(offset.error))};
    if (link_ >= end_ || (link_ + 1 == end_ && offset.beyond > 0)) phase_ = Phase::past_the_end;
  }
  if (decision.arrival) {
    earlier_legs_ = total();
    leg_ = {};
    join_nearest_ = false;  // each further loop of an open path goes back to its first point
    phase_ = decision.outcome ? Phase::past_the_end : Phase::starting;
  }
  position_ = pose.position;
  return offset.error;
}

std::optional<double> CrossTrack::rms() const {
  const Sums sums = total();
  if (sums.ticks == 0) return std::nullopt;
  return std::sqrt(sums.squares / static_cast<double>(sums.ticks));
}

std::optional<double> CrossTrack::max() const {
  const Sums sums = total();
  return sums.ticks == 0 ? std::nullopt : std::optional(sums.largest);
}

CrossTrack::Sums CrossTrack::total() const {
  return {earlier_legs_.ticks + leg_.ticks, earlier_legs_.squares + leg_.squares,
          std::max(earlier_legs_.largest, leg_.largest)};
}

const LinePoint& CrossTrack::point(std::int64_t link) const {
  return (*points_)[closed_ ? (link % links_ + links_) % links_ : link];
}

double CrossTrack::station(std::int64_t link) const {
  const double lap =
      closed_ ? std::floor(static_cast<double>(link) / static_cast<double>(links_)) : 0;
  const double length = points_->back().station;
  // Both points of a corner at the seam must round to the same station.
  return point(link).station == length ? (lap + 1) * length : lap * length + point(link).station;
}

void CrossTrack::begin_leg(const Pose& pose) {
  // A join passes over part of the path where that saves a loop, and over more of it in wind.
  constexpr double entry_radii = 20;
  entry_first_ = join_nearest_ ? nearest_link(pose, 0, links_) : 0;
  const std::int64_t most = closed_ ? entry_first_ + links_ : links_;
  entry_end_ = entry_first_ + 1;
  while (entry_end_ < most &&
         station(entry_end_) - station(entry_first_) < entry_radii * turn_radius_) {
    ++entry_end_;
  }
  // A lap that is joined part of the way round does not count.
  const bool part_lap = station(entry_first_) > std::min(turn_radius_, points_->back().station / 8);
  end_ = closed_ ? (std::int64_t{laps_} + (part_lap ? 1 : 0)) * links_ : links_;
  closing_error_.reset();
  phase_ = Phase::joining;
}

/// Of two parts that are as near, such as at a crossing, the one that runs the vehicle's way.
std::int64_t CrossTrack::nearest_link(const Pose& pose, std::int64_t first,
                                      std::int64_t end) const {
  const Vec2 forward = unit_vector(pose.heading);
  std::int64_t nearest = first;
  double least = unlimited;
  for (std::int64_t link = first; link < end; ++link) {
    const LinePoint& at = point(link);
    const double cost = norm(at.position - pose.position) - turn_radius_ * dot(at.tangent, forward);
    if (cost < least && !(has_corners_ && is_corner(link))) nearest = link, least = cost;
  }
  return nearest;
}

/// To the link abreast of `position`. A closed path is never gone round in one tick.
void CrossTrack::slide_to(Vec2 position) {
  const auto is_past = [&](std::int64_t link) {
    return dot(position - point(link).position, point(link).tangent) >= 0;
  };
  const std::int64_t lowest = closed_ ? link_ - links_ / 2 : 0;
  const std::int64_t highest = closed_ ? link_ + links_ / 2 : links_ - 1;
  const auto is_open = [&](std::int64_t link) { return !has_corners_ || !is_corner(link); };
  while (link_ < highest && is_past(link_ + 1) && is_open(link_ + 1)) ++link_;
  while (link_ > lowest && !is_past(link_) && is_open(link_ - 1)) --link_;
}

/// A vehicle that turns in place stops a little before or after the corner. So it is on the part
/// after the corner once it is near, and faces more along that part than along the one before.
void CrossTrack::turn_corner(const Pose& pose) {
  const double reach = station(link_ + 1) + std::max(turn_radius_, tolerance_);
  const std::int64_t last = closed_ ? link_ + links_ : links_ - 1;
  for (std::int64_t link = link_; link < last && station(link) <= reach; ++link) {
    if (!is_corner(link)) continue;
    const Vec2 turn = point(link + 1).tangent - point(link).tangent;
    if (dot(unit_vector(pose.heading), turn) > 0) link_ = link + 1;
    return;
  }
}

CrossTrack::Offset CrossTrack::offset_of(const Pose& pose) const {
  const LinePoint& from = point(link_);
  const LinePoint& to = point(link_ + 1);
  const bool after_end = !closed_ && dot(pose.position - to.position, to.tangent) > 0;
  const LinePoint& base = after_end ? to : from;
  const double along = dot(pose.position - base.position, base.tangent);
  const double aside = cross(base.tangent, pose.position - base.position);
  const double alignment = dot(base.tangent, unit_vector(pose.heading));
  // Past either end, an open path is taken to go straight on.
  if (after_end || (!closed_ && along < 0)) return {aside, alignment, std::abs(along)};

  // The distance from the arc that leaves `from` and meets the link's clothoid abreast of the pose.
  const double share = std::clamp(along / (station(link_ + 1) - station(link_)), 0.0, 1.0);
  const double curvature = std::lerp(from.curvature, to.curvature, share / 3);
  const double inward = 1 - curvature * aside;
  const double error = (2 * aside - curvature * (along * along + aside * aside)) /
                       (1 + std::sqrt(curvature * curvature * along * along + inward * inward));
  return {error, alignment};
}

/// The vehicle has joined once it runs beside the path and the error has gone, or has stopped
/// falling. So a steady error, as from a steering bias, is counted.
bool CrossTrack::has_settled(const Offset& offset, double moved) {
  const double error = std::abs(offset.error);
  const bool alongside = offset.beyond <= tolerance_ && error <= turn_radius_ &&
                         offset.alignment > std::cos(25 * degree);
  if (!alongside || (!closing_error_ && link_ >= entry_end_)) {
    closing_error_.reset();
    return false;
  }
  since_it_fell_ += moved;
  if (!closing_error_ || error < 0.9 * *closing_error_) {
    closing_error_ = error;
    since_it_fell_ = 0;
  }
  const bool gone = error < 1e-3 * turn_radius_ && offset.alignment > std::cos(5 * degree);
  return gone || since_it_fell_ > 2 * turn_radius_;
}

}  // namespace vfnav::metrics
