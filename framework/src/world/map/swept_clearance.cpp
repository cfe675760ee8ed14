#include "map/swept_clearance.hpp"

#include "map/obstacle_map.hpp"

namespace vfnav::map {

void SweptClearance::add(const Pose& pose) {
  if (!std::isfinite(pose.position.x + pose.position.y + pose.heading)) return;
  if (!last_) return begin(pose);
  const Pose before = *last_;
  last_ = pose;
  const double chord = longest_chord(before, pose);
  if (chord == 0) return;
  const Probe to = probe(pose, chord);
  note(to);
  search(probe(before, chord), to, wrap_angle(pose.heading - before.heading));

  const double usual = obstacles_->body().touching_distance();
  if (touching_ < usual && obstacles_->vehicle_distance(pose) > usual + start_slack) {
    least_while_inside_ = least_;
    least_ = unlimited;
    begin(pose);
  }
}

void SweptClearance::begin(const Pose& pose) {
  last_ = pose;
  const Probe first = probe(pose, 0);
  const Body& body = obstacles_->body();
  touching_ =
      body.is_just_inside(first.distance) ? first.distance - start_slack : body.touching_distance();
  note(first);
}

/// m between the two places of whichever point of the body moves farthest. That is a corner.
double SweptClearance::longest_chord(const Pose& from, const Pose& to) const {
  const Vec2 shift = to.position - from.position;
  if (obstacles_->body().is_disc()) return norm(shift);
  const Vec2 swing = unit_vector(to.heading) - unit_vector(from.heading);
  double squared = 0;
  for (const Vec2 corner : obstacles_->body().footprint) {
    const Vec2 chord = shift + corner.x * swing + corner.y * left_of(swing);
    squared = std::max(squared, dot(chord, chord));
  }
  return std::sqrt(squared);
}

SweptClearance::Probe SweptClearance::probe(const Pose& pose, double reach) const {
  return {pose, obstacles_->vehicle_distance(pose, least_ + reach)};
}

/// Halves the motion until no part of it can be nearer than the least so far. Each point of the
/// body moves on an arc of the same turn. No point of its chord is nearer than
/// √(d² - (chord / 2)²), for the lesser distance d of its ends, and the arc bulges from that chord.
void SweptClearance::search(const Probe& from, const Probe& to, double turn) {
  constexpr double precision = 1e-5;  // m
  const double half_chord = longest_chord(from.pose, to.pose) / 2;
  const double bulge = std::tan(turn / 4);  // in half chords, to the right
  const double nearer = std::min(from.distance, to.distance);
  const double bound = std::sqrt(std::max(0.0, nearer * nearer - half_chord * half_chord)) -
                       std::abs(bulge) * half_chord;
  if (std::max(bound, 0.0) > least_ - precision || half_chord < precision) return;
  const Vec2 half = (to.pose.position - from.pose.position) / 2;
  const Probe middle =
      probe({from.pose.position + half - bulge * left_of(half), from.pose.heading + turn / 2},
            half_chord);
  note(middle);
  search(from, middle, turn / 2);
  search(middle, to, turn / 2);
}

void SweptClearance::note(const Probe& probe) {
  least_ = std::min(probe.distance, least_);
  if (contact_ || (least_ >= touching_ && least_ > 0)) return;
  contact_ = probe.pose.position;
  contact_heading_ = probe.pose.heading;
}

}  // namespace vfnav::map
