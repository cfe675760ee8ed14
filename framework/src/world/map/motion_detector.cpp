#include "map/motion_detector.hpp"

#include "map/pose_correction.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::map {
namespace {

constexpr double longest_memory = 0.85;  // s for which a scan is compared with later ones
constexpr double memory_spacing = 0.09;  // s between the scans that are kept
constexpr double longest_coast = 0.25;   // s for which an object stays flagged with no new proof
constexpr double fastest_thing = 2.5;    // m/s at which an object is followed from scan to scan

// Two scans of a still scene may disagree by this much.
constexpr double position_error = 0.06;  // m across the beams
constexpr double least_range_error =
    0.095;                               // m along them, where the noise of two ranges adds to it
constexpr double heading_error = 0.003;  // rad
constexpr double timing_error = 0.005;   // s, which adds to the heading's error in a turn

constexpr double widest_walker = 1;      // m; a smaller object moves as a whole
constexpr double spreading_reach = 0.6;  // m along a larger one, from a hit that has moved
constexpr double point_spacing = 0.1;    // m

}  // namespace

/// Judges the objects of one scan.
class MotionDetector::Judge {
 public:
  Judge(const MotionDetector& detector, const Earlier& now, const std::vector<bool>& is_still)
      : detector_(detector),
        sweep_(now.sweep),
        turn_rate_(now.turn_rate),
        range_error_(std::max(least_range_error, 7.5 * now.sweep.noise())),
        is_still_(is_still) {
    finding.moves.resize(is_still.size());
  }

  void judge(const Sweep::Object& object) {
    std::vector<Vec2> arrived;
    int receded = 0;
    int candidates = 0;
    const bool is_small = size_of(object) <= widest_walker;
    for (int index = object.first; index <= object.last; ++index) {
      if (!may_move(index)) continue;
      ++candidates;
      const Proof proof = find_proof(index, is_small);
      receded += static_cast<int>(proof == Proof::receded);
      if (proof == Proof::arrived &&
          (arrived.empty() || norm(sweep_.end_of(index) - arrived.back()) > point_spacing))
        arrived.push_back(sweep_.end_of(index));
    }
    if (candidates == 0) return;
    // A few hits may seem to recede on whatever a passing thing uncovers.
    const bool is_proven = !arrived.empty() || 4 * receded > object.last - object.first;
    if (is_small) {
      const double proven_at = is_proven ? sweep_.time() : last_proof_of(object);
      if (sweep_.time() - proven_at <= longest_coast)
        flag(object, proven_at, [](Vec2 /*hit*/) { return true; });
    } else if (!arrived.empty()) {
      flag(object, sweep_.time(), [&](Vec2 hit) {
        return std::ranges::any_of(arrived,
                                   [&](Vec2 seed) { return norm(hit - seed) < spreading_reach; });
      });
    }
  }

  Finding finding;
  std::vector<Track> tracks;

 private:
  enum class Proof { none, arrived, receded };

  bool may_move(int index) const {
    return !is_still_[sweep_.wrapped(index)] && !sweep_[index].too_near;
  }

  double size_of(const Sweep::Object& object) const {
    double size = 0;
    for (int index = object.first; index <= object.last && size <= widest_walker; ++index)
      size = std::max(size, norm(sweep_.end_of(index) - sweep_.end_of(object.first)));
    return size;
  }

  /// Whether `sweep` shows that nothing of this `breadth` is at `point`. Its beams must be too
  /// close together to have passed on both sides.
  bool shows_empty(const Sweep& sweep, Vec2 point, double breadth, double margin) const {
    const Sweep::Bearing bearing = sweep.bearing_of(point, margin);
    return breadth > 1.5 * bearing.range * sweep.step() &&
           sweep.sees_through(bearing, range_error_);
  }

  Proof find_proof(int index, bool may_recede) const {
    const Sweep::Beam& beam = sweep_[index];
    if (beam.breadth == 0) return Proof::none;
    const Vec2 hit = sweep_.end_of(index);
    Proof proof = Proof::none;
    for (const auto& [earlier, turn_rate] : detector_.history_) {
      const double margin =
          position_error + beam.range * (heading_error + timing_error * (turn_rate + turn_rate_));
      const Sweep::Bearing bearing = earlier.bearing_of(hit, 0);
      const Sweep::Beam& before = earlier[bearing.nearest()];
      const double behind = bearing.range - before.range;
      if (behind < -range_error_ && shows_empty(earlier, hit, beam.breadth, margin))
        return Proof::arrived;
      if (may_recede && proof == Proof::none && before.hit && !before.too_near &&
          behind > range_error_ && behind < fastest_thing * (sweep_.time() - earlier.time()) &&
          behind < widest_walker &&
          shows_empty(sweep_, earlier.end_of(bearing.nearest()), before.breadth, margin))
        proof = Proof::receded;
    }
    return proof;
  }

  /// s: of the points that moved in the scan before, and that may have become this object.
  double last_proof_of(const Sweep::Object& object) const {
    const Vec2 middle = sweep_.end_of((object.first + object.last) / 2);
    const double reach = point_spacing + fastest_thing * (sweep_.time() - detector_.tracked_at_);
    double latest = -unlimited;
    for (const Track& track : detector_.tracks_) {
      if (norm(track.position - middle) < reach) latest = std::max(latest, track.proven_at);
    }
    return latest;
  }

  /// Once there are too many points, the other hits stay ordinary obstacles.
  template <class Moves>
  void flag(const Sweep::Object& object, double proven_at, const Moves& moves) {
    const auto is_flagged = [&](int index) {
      return index <= object.last && may_move(index) && moves(sweep_.end_of(index));
    };
    bool follows = false;  // the beam before is flagged too
    for (int index = object.first; index <= object.last && tracks.size() < most_points; ++index) {
      const bool begins = !follows;
      follows = is_flagged(index);
      if (!follows) continue;
      finding.moves[sweep_.wrapped(index)] = true;
      if (begins || !is_flagged(index + 1) ||
          norm(sweep_.end_of(index + 1) - tracks.back().position) > point_spacing)
        tracks.push_back({sweep_.end_of(index), proven_at});
    }
  }

  const MotionDetector& detector_;
  const Sweep& sweep_;
  double turn_rate_;
  double range_error_;  ///< m; over five standard deviations of the difference of two ranges
  const std::vector<bool>& is_still_;
};

MotionDetector::Finding MotionDetector::add(const Sweep& sweep, const std::vector<bool>& is_still) {
  while (!history_.empty() && sweep.time() - history_.front().sweep.time() > longest_memory)
    history_.pop_front();
  Earlier now{sweep};
  const double since = history_.empty() ? unlimited : sweep.time() - history_.back().sweep.time();
  if (!history_.empty() && since > 0)
    now.turn_rate = std::abs(wrap_angle(sweep.heading() - history_.back().sweep.heading())) / since;

  Judge judge(*this, now, is_still);
  for (const Sweep::Object& object : sweep.objects()) judge.judge(object);
  Finding finding = std::move(judge.finding);
  tracks_ = std::move(judge.tracks);
  tracked_at_ = sweep.time();
  for (const Track& track : tracks_) finding.points.push_back(track.position);
  if (since >= memory_spacing) history_.push_back(std::move(now));
  return finding;
}

bool MotionDetector::follow(const PoseCorrection& correction, const Sweep& sweep) {
  std::size_t moved = 0;
  for (Earlier& earlier : history_) {
    if (!correction.is_confirmed(earlier.sweep, sweep)) continue;
    earlier.sweep.move_by(correction);
    ++moved;
  }
  if (2 * moved <= history_.size()) return false;
  for (Track& track : tracks_) track.position = correction.moved(track.position);
  return true;
}

}  // namespace vfnav::map
