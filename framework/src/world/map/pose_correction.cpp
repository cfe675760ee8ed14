#include "map/pose_correction.hpp"

#include <algorithm>
#include <optional>
#include "motion/frames.hpp"

namespace vfnav::map {
namespace {

/// m at the far end of a scan. Nine such steps in a row are within the motion detector's margins.
constexpr double negligible_shift = 0.005;
/// m. A hit that is farther off is on something else, and counts no more than this.
constexpr double largest_misfit = 0.1;
constexpr int most_compared_beams = 360;  // bounds the time

/// m²: the square of the distance along the beams from `point` to what `sweep` met there. Empty if
/// the sweep did not look that way.
std::optional<double> squared_misfit(const Sweep& sweep, Vec2 point) {
  const Sweep::Bearing bearing = sweep.bearing_of(point, 0);
  const double right = sweep[bearing.first].range;
  const double left = sweep[bearing.last].range;
  if (right == 0 || left == 0) return std::nullopt;
  // At the edge of an object, only one of the two beams is on it.
  const double between = right + (bearing.index - bearing.first) * (left - right);
  const double misfit = std::min({largest_misfit, std::abs(bearing.range - between),
                                  std::abs(bearing.range - right), std::abs(bearing.range - left)});
  return misfit * misfit;
}

}  // namespace

PoseCorrection::PoseCorrection(const Pose& reckoned, const Pose& estimated)
    : from_(reckoned.position),
      to_(estimated.position),
      angle_(wrap_angle(estimated.heading - reckoned.heading)),
      turn_(unit_vector(angle_)) {}

Vec2 PoseCorrection::moved_back(Vec2 point) const {
  return from_ + motion::in_frame(turn_, point - to_);
}

/// m
double PoseCorrection::largest_shift(const Box& box) const {
  double largest = 0;
  for (const Vec2 corner : {box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}})
    largest = std::max(largest, norm(moved(corner) - corner));
  return largest;
}

bool PoseCorrection::is_confirmed(const Sweep& earlier, const Sweep& sweep) const {
  if (largest_shift(sweep.extent()) < negligible_shift) return false;
  const int stride = 1 + (sweep.size() - 1) / most_compared_beams;
  double gain = 0;
  for (int index = 0; index < sweep.size(); index += stride) {
    if (!sweep[index].hit || sweep[index].too_near) continue;
    const Vec2 hit = sweep.end_of(index);
    const std::optional<double> without = squared_misfit(earlier, hit);
    const std::optional<double> with = squared_misfit(earlier, moved_back(hit));
    if (without && with) gain += *without - *with;
  }
  return gain > 0;
}

Box PoseCorrection::widened(const Box& region, const Body& body) const {
  constexpr double close = 1;          // m from the body
  constexpr double widest_border = 1;  // m; it bounds the work after a jump of any size
  const Vec2 around = (body.clearance + close) * Vec2{1, 1};
  const Box box = region.with(to_ - around).with(to_ + around);
  const Vec2 border = std::min(largest_shift(box), widest_border) * Vec2{1, 1};
  return {box.low - border, box.high + border};
}

void PoseCorrection::move_within(const Box& region, std::vector<SurfacePoint>& points) const {
  for (SurfacePoint& point : points) {
    const Vec2 place = moved(point.position);
    if (place.x > region.low.x && place.x < region.high.x && place.y > region.low.y &&
        place.y < region.high.y)
      point.position = place;
  }
}

}  // namespace vfnav::map
