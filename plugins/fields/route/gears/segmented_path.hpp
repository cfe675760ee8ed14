// A whole plan: one Path for each segment, with a stop between two of them.
#pragma once

#include <algorithm>

#include "../path.hpp"
#include "manoeuvre.hpp"

namespace vfnav::route {

class SegmentedPath {
 public:
  struct Segment {
    Path path;  ///< as travelled; that of a turn in place is only the pose at its end
    Gear gear = Gear::forward;
    double turn = 0;              ///< rad, of a turn in place
    double station = 0;           ///< m along the whole plan, at its beginning
    std::size_t first_index = 0;  ///< of its knots, which are numbered through the whole plan
  };

  SegmentedPath() : SegmentedPath(PathPoint{}) {}
  explicit SegmentedPath(const PathPoint& start) : segments_{{Path(start)}} {}

  void append(std::span<const Step> steps);

  /// The path of the last segment, to append to. A new segment begins if the vehicle must stop to
  /// go on in `gear` with the steering at `curvature`.
  Path& continue_in(Gear gear, double curvature);

  /// `limits` are in order, with their stations along the whole plan.
  void limit_speeds(std::span<const SpeedLimit> limits);

  double length() const { return segments_.back().station + segments_.back().path.length(); }
  /// The body's pose and steering.
  PathPoint end() const { return as_travelled(segments_.back().path.end(), segments_.back().gear); }

  std::span<const Segment> segments() const { return segments_; }
  /// The one that holds the knot `index`.
  const Segment& segment_at(std::size_t index) const {
    if (segments_.size() == 1) return segments_.front();
    return *std::prev(std::ranges::upper_bound(segments_, index, {}, &Segment::first_index));
  }

  /// As the controller needs them.
  std::vector<PathSegment> describe() const;

 private:
  void number_segment(std::size_t index);

  std::vector<Segment> segments_;
};

/// Where a plan begins.
struct Outset {
  DriveState state{};
  SegmentedPath path{};  ///< which leads to `state`: empty, or the way that braking takes
};

}  // namespace vfnav::route
