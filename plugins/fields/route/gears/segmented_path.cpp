#include "segmented_path.hpp"

namespace vfnav::route {

void SegmentedPath::append(std::span<const Step> steps) {
  for (const Step& step : steps) {
    Path& path = continue_in(step.gear, step.start_curvature);
    if (step.gear == Gear::turn_in_place) {
      path = Path(end_of(path.end(), step));
      segments_.back().turn += step.turn;
    } else {
      path.append({step.length, sign_of(step.gear) * step.end_curvature});
    }
  }
}

Path& SegmentedPath::continue_in(Gear gear, double curvature) {
  const PathPoint here = end();
  const Segment& last = segments_.back();
  if (needs_stop(last.gear, here.curvature, gear, curvature)) {
    if (last.path.length() == 0 && last.turn == 0) segments_.pop_back();
    segments_.push_back({Path(as_travelled({here.position, here.tangent, curvature}, gear)), gear});
    number_segment(segments_.size() - 1);
  }
  return segments_.back().path;
}

void SegmentedPath::limit_speeds(std::span<const SpeedLimit> limits) {
  for (std::size_t index = 0; index < segments_.size(); ++index) {
    number_segment(index);
    Segment& segment = segments_[index];
    std::vector<SpeedLimit> own(limits.begin(), limits.end());
    for (SpeedLimit& limit : own) limit.station = std::max(0.0, limit.station - segment.station);
    segment.path = segment.path.with_speed_limits(own);
  }
}

std::vector<PathSegment> SegmentedPath::describe() const {
  std::vector<PathSegment> described;
  described.reserve(segments_.size());
  for (const Segment& segment : segments_) {
    described.push_back({.gear = segment.gear,
                         .end = pose_of(as_travelled(segment.path.end(), segment.gear)),
                         .start_curvature = sign_of(segment.gear) * segment.path.at(0).curvature,
                         .progress = static_cast<double>(segment.first_index),
                         .turn = segment.turn});
  }
  return described;
}

void SegmentedPath::number_segment(std::size_t index) {
  if (index == 0) return;
  const Segment& before = segments_[index - 1];
  segments_[index].station = before.station + before.path.length();
  segments_[index].first_index = before.first_index + before.path.bends_from(0).size();
}

}  // namespace vfnav::route
