#include "paths/corners.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace vfnav::paths {
namespace {

/// rad. A gentler corner is rounded, unless that would leave the path by more than it may.
double least_corner(const Smoothing& smoothing) {
  constexpr double sharp = 60 * degree;
  constexpr double rounding_radii = 1.5;  // of a rounded corner with its transitions
  if (!smoothing.max_deviation) return sharp;
  const double cut = *smoothing.max_deviation * smoothing.curvature / rounding_radii;
  return std::clamp(2 * std::acos(1 / (1 + cut)), 15 * degree, sharp);
}

/// Finds where the direction changes sharply, measured over a `window` that scatter does not fill.
class CornerFinder {
 public:
  CornerFinder(const std::vector<Vec2>& points, const Smoothing& smoothing)
      : points_(points), count_(std::ssize(points)), closed_(smoothing.closed) {
    const double radius = 1 / smoothing.curvature;
    const double noise = plausible_noise(points, smoothing);
    window_ = std::max(radius / 4, 10 * noise);
    const double least = least_corner(smoothing);
    for (std::ptrdiff_t index = 0; index < count_; ++index) {
      const double angle = angle_at(index);
      angles_.push_back(angle >= least - 1e-9 ? angle : 0);
    }
    for (const Standstill& standstill :
         find_standstills(points, grain_for(radius, noise), radius)) {
      for (std::size_t index = standstill.first; index < standstill.end; ++index)
        angles_[index] = 0;
    }
  }

  /// Of the points within one window, the sharpest.
  std::vector<std::size_t> corners() const {
    std::vector<std::size_t> found;
    for (std::size_t index = 0; index < points_.size(); ++index) {
      if (angles_[index] == 0) continue;
      if (found.empty() || norm(points_[index] - points_[found.back()]) >= window_) {
        found.push_back(index);
      } else if (angles_[index] > angles_[found.back()]) {
        found.back() = index;
      }
    }
    return found;
  }

 private:
  /// To the first point on that side that lies outside the window.
  std::optional<Vec2> way_from(std::ptrdiff_t index, int side) const {
    constexpr std::ptrdiff_t most_points = 200;  // bounds the time in a long standstill
    for (std::ptrdiff_t step = 1; step <= std::min(most_points, count_ - 1); ++step) {
      const std::ptrdiff_t other = index + side * step;
      if (!closed_ && (other < 0 || other >= count_)) break;
      const Vec2 way = points_[(other + count_) % count_] - points_[index];
      if (norm(way) >= window_) return way;
    }
    return std::nullopt;
  }

  double angle_at(std::ptrdiff_t index) const {
    const std::optional<Vec2> back = way_from(index, -1);
    const std::optional<Vec2> on = way_from(index, +1);
    return back && on ? std::atan2(std::abs(cross(*back, *on)), -dot(*back, *on)) : 0;
  }

  const std::vector<Vec2>& points_;
  std::ptrdiff_t count_;
  bool closed_;
  double window_ = 0;           ///< m
  std::vector<double> angles_;  ///< rad; 0 where there is no corner
};

/// `part` begins at the given point number `first`, where `whole` ends. Of what the parts report,
/// the worst is kept.
void append_part(Smoothed& whole, Smoothed part, std::size_t first) {
  const double station = whole.points.empty() ? 0 : whole.points.back().station;
  for (LinePoint point : part.points) {
    point.station += station;
    if (!whole.points.empty() && point.station == station)
      point.position = whole.points.back().position;
    whole.points.push_back(point);
  }
  whole.stations.resize(first);
  for (const double own : part.stations) whole.stations.push_back(station + own);
  for (Standstill standstill : part.standstills) {
    standstill.first += first;
    standstill.end += first;
    whole.standstills.push_back(standstill);
  }
  if (part.unused_curve && !whole.unused_curve) {
    whole.unused_curve = {first + part.unused_curve->point, part.unused_curve->deviation};
  }
  if (first > 0 && part.verdict == Smoothed::Verdict::good && part.deviation <= whole.deviation)
    return;
  whole.verdict = part.verdict;
  whole.max_deviation = part.max_deviation;
  whole.deviation = part.deviation;
  whole.culprit = first + part.culprit;
  whole.at_curvature_limit = part.at_curvature_limit;
}

}  // namespace

Smoothed smooth_between_corners(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  std::vector<std::size_t> ends = CornerFinder(points, smoothing).corners();
  if (ends.empty()) return smooth(points, smoothing);

  // A closed path is cut open at its first point, and ends by turning onto its first tangent.
  std::vector<Vec2> open = points;
  if (smoothing.closed) open.push_back(points.front());
  ends.push_back(open.size() - 1);
  Smoothing each = smoothing;
  each.closed = false;
  Smoothed whole;
  std::size_t first = 0;
  for (const std::size_t last : ends) {
    const std::span<const Vec2> given = std::span(open).subspan(first, last + 1 - first);
    Smoothed part = smooth({given.begin(), given.end()}, each);
    if (part.verdict == Smoothed::Verdict::too_short) continue;  // a corner at the seam
    append_part(whole, std::move(part), std::exchange(first, last));
    if (whole.verdict != Smoothed::Verdict::good) break;
  }
  whole.culprit %= points.size();
  if (whole.verdict != Smoothed::Verdict::good) return whole;
  if (whole.points.empty()) return {.verdict = Smoothed::Verdict::too_short};
  if (whole.points.back().station * smoothing.curvature > longest_path)
    return {.verdict = Smoothed::Verdict::too_long};
  whole.stations.resize(points.size(), whole.points.back().station);
  if (smoothing.closed) {
    LinePoint seam = whole.points.front();
    seam.station = whole.points.back().station;
    whole.points.push_back(seam);
  }
  return whole;
}

}  // namespace vfnav::paths
