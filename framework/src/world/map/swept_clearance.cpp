#include "map/swept_clearance.hpp"

#include "map/obstacle_map.hpp"

namespace vfnav::map {

void SweptClearance::add(const Pose& pose) {
  const Pose before = last_.value_or(pose);
  const double chord = norm(pose.position - before.position);
  if (!std::isfinite(chord + pose.heading) || (last_ && chord == 0)) return;
  last_ = pose;
  const Probe to = probe(pose.position, chord);
  note(to);
  search(probe(before.position, chord), to, wrap_angle(pose.heading - before.heading));
}

SweptClearance::Probe SweptClearance::probe(Vec2 position, double reach) const {
  const double at_least = obstacles_->distance(position);
  return {position, at_least < least_ + reach ? obstacles_->exact_distance(position) : at_least};
}

/// Halves the arc until no part of it can be nearer than the least so far. No point of a chord is
/// nearer than √(d² - (chord / 2)²), for the lesser distance d of its ends.
void SweptClearance::search(const Probe& from, const Probe& to, double turn) {
  constexpr double precision = 1e-5;  // m
  const Vec2 half = (to.position - from.position) / 2;
  const Vec2 bulge = -std::tan(turn / 4) * left_of(half);
  const double nearer = std::max(0.0, std::min(from.distance, to.distance));
  const double bound = std::sqrt(std::max(0.0, nearer * nearer - dot(half, half))) - norm(bulge);
  if (std::max(bound, 0.0) > least_ - precision || norm(half) < precision) return;
  const Probe middle = probe(from.position + half + bulge, norm(half));
  note(middle);
  search(from, middle, turn / 2);
  search(middle, to, turn / 2);
}

void SweptClearance::note(const Probe& probe) {
  least_ = std::clamp(probe.distance, 0.0, least_);
  if (!contact_ && least_ < obstacles_->clearance()) contact_ = probe.position;
}

}  // namespace vfnav::map
