#include "paths/smooth.hpp"

#include <algorithm>

#include "paths/fair.hpp"
#include "paths/polyline.hpp"
#include "paths/spline.hpp"

namespace vfnav::paths {
namespace {

using Verdict = Smoothed::Verdict;

/// The nearest place on a path.
struct Foot {
  double distance = unlimited;  ///< m
  double station = 0;           ///< m
};

Foot foot_on_link(Vec2 point, const LinePoint& from, const LinePoint& to) {
  const Vec2 chord = to.position - from.position;
  const double t = std::clamp(dot(point - from.position, chord) / dot(chord, chord), 0.0, 1.0);
  const double aside = -t * (1 - t) * norm(chord) * (from.curvature + to.curvature) / 4;
  return {norm(point - (from.position + t * chord + aside * left_of(chord))),
          std::lerp(from.station, to.station, t)};
}

class Smoother {
 public:
  Smoother(const std::vector<Vec2>& points, const Smoothing& smoothing)
      : points_(points),
        smoothing_(smoothing),
        radius_(1 / smoothing.curvature),
        noise_(plausible_noise(points, smoothing)),
        max_deviation_(smoothing.max_deviation.value_or(radius_ / 2 + 5 * noise_)),
        outline_(points, smoothing.closed, grain_for(radius_, noise_)) {}

  Smoothed along_segments() {
    if (const auto verdict = wrong_size()) return {.verdict = *verdict};
    const Polyline segments = given_segments();
    // A bow this low is lost in the rounding of its corners, or in the noise.
    const double slight = 0.02 * radius_ + 3 * noise_;
    const auto unused = outline_.bow_even(0.98 * max_deviation_, slight);
    Smoothed path = best_attempt(segments);
    if (unused) path.unused_curve = {point_nearest(unused->station), unused->height};
    if (fits(path)) return path;

    // A bow and the rounding of a corner beside it may add up to too much.
    if (!outline_.bow_even(0, 0)) return path;
    Smoothed straight = best_attempt(segments);
    return fits(straight) || (path.verdict != Verdict::good && straight.verdict == Verdict::good)
               ? straight
               : path;
  }

  /// The curve that is free between the points. Its deviation is measured from that curve if
  /// `from_curve`, and else from the straight segments.
  Smoothed through_points(bool from_curve) {
    if (const auto verdict = wrong_size()) return {.verdict = *verdict};
    outline_.bow_all();
    return best_attempt(from_curve ? outline_segments() : given_segments());
  }

  static bool fits(const Smoothed& path) {
    return path.verdict == Verdict::good && path.deviation <= path.max_deviation;
  }

 private:
  struct Stray {
    double distance = 0;
    double station = 0;  ///< of the outline
  };

  std::optional<Verdict> wrong_size() const {
    if (outline_.vertex_count() < (smoothing_.closed ? 4 : 2)) return Verdict::too_short;
    if (outline_.length() > longest_path * radius_) return Verdict::too_long;
    return std::nullopt;
  }

  Polyline given_segments() const {
    std::vector<Vec2> corners = points_;
    std::vector<double> stations;
    for (std::size_t index = 0; index < points_.size(); ++index) {
      stations.push_back(outline_.station_of(index));
    }
    if (smoothing_.closed) {
      corners.push_back(points_.front());
      stations.push_back(outline_.length());
    }
    return {std::move(corners), std::move(stations), smoothing_.closed};
  }

  Polyline outline_segments() const {
    std::vector<Vec2> corners;
    std::vector<double> stations;
    for (const ChainNode& node : chain_along(outline_, {0, outline_.length()}, 0.1 * radius_)) {
      corners.push_back(node.position);
      stations.push_back(node.origin);
    }
    return {std::move(corners), std::move(stations), smoothing_.closed};
  }

  Smoothed best_attempt(const Polyline& reference) const {
    if (smoothing_.length) return attempt(*smoothing_.length, reference);

    // Enough to leave about 1% of the bound as scatter in curvature, or less if that strays.
    const double least = 0.25 * radius_;
    const double pitch = outline_.length() / static_cast<double>(points_.size());
    double length = std::max(least, std::pow(25 * noise_ * radius_ * std::sqrt(pitch), 0.4));
    Smoothed path = attempt(length, reference);
    while (!fits(path) && length > least) {
      length = std::max(least, length / 2);
      path = attempt(length, reference);
    }
    return path;
  }

  Smoothed attempt(double length, const Polyline& reference) const {
    const Chain chain = fair(outline_, {.closed = smoothing_.closed,
                                        .curvature = smoothing_.curvature,
                                        .smoothing = length,
                                        .spacing = std::max(0.15 * radius_, length / 6)});
    Smoothed path{.points = clothoid_spline(chain, smoothing_.closed),
                  .max_deviation = max_deviation_};
    const std::size_t sharp = first_too_sharp(path.points, smoothing_.curvature);
    if (sharp < chain.size()) {
      path.verdict = Verdict::too_sharp;
      path.culprit = point_nearest(chain[sharp].origin);
      return path;
    }
    Stray worst;
    double station = 0;
    for (std::size_t index = 0; index < points_.size(); ++index) {
      const Foot foot = foot_of(index, chain, path.points);
      if (foot.distance > worst.distance) worst = {foot.distance, outline_.station_of(index)};
      station = std::clamp(foot.station, station, path.points.back().station);
      path.stations.push_back(station);
    }
    // A tight bend may swing wide where no point is given.
    for (const ChainNode& node : chain) {
      const double distance =
          reference.distance(node.position, node.origin, 2 * radius_ + 12 * noise_, worst.distance);
      if (distance > worst.distance) worst = {distance, node.origin};
    }
    path.deviation = worst.distance;
    path.culprit = point_nearest(worst.station);
    for (std::size_t node = 0; node < chain.size(); ++node) {
      path.at_curvature_limit =
          path.at_curvature_limit || (std::abs(chain[node].origin - worst.station) < 3 * radius_ &&
                                      std::abs(path.points[node].curvature) * radius_ > 0.95);
    }
    return path;
  }

  /// Only on the part of the path that stands for the point: another part may cross nearby. At
  /// the seam of a closed path, the station may be below 0 or beyond its length.
  Foot foot_of(std::size_t index, const Chain& chain, const std::vector<LinePoint>& path) const {
    const auto links = std::ssize(chain) - 1;
    const auto own =
        std::ranges::lower_bound(chain, outline_.station_of(index), {}, &ChainNode::origin) -
        chain.begin();
    const std::ptrdiff_t reach =
        std::min<std::ptrdiff_t>(16, smoothing_.closed ? links / 2 : links);
    Foot nearest;
    for (auto near = own - reach; near < own + reach; ++near) {
      const int lap = near < 0 ? -1 : near >= links ? 1 : 0;
      if (lap != 0 && !smoothing_.closed) continue;
      const auto link = near - lap * links;
      const Foot foot = foot_on_link(points_[index], path[link], path[link + 1]);
      if (foot.distance < nearest.distance) {
        nearest = {foot.distance, foot.station + lap * path.back().station};
      }
    }
    return nearest;
  }

  std::size_t point_nearest(double station) const {
    const auto away = [&](std::size_t index) {
      return std::abs(outline_.station_of(index) - station);
    };
    std::size_t nearest = 0;
    for (std::size_t index = 1; index < points_.size(); ++index) {
      if (away(index) < away(nearest)) nearest = index;
    }
    return nearest;
  }

  const std::vector<Vec2>& points_;
  Smoothing smoothing_;
  double radius_;
  double noise_;
  double max_deviation_;
  Outline outline_;
};

Smoothed smooth_without_standstills(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  const double radius = 1 / smoothing.curvature;
  const std::vector<Standstill> standstills =
      find_standstills(points, grain_for(radius, plausible_noise(points, smoothing)), radius);
  std::vector<Vec2> kept;
  std::vector<std::size_t> given_index;  // of each kept point
  auto next = standstills.begin();
  for (std::size_t index = 0; index < points.size();) {
    const bool standing = next != standstills.end() && next->first == index;
    if (const std::optional<Vec2> point = standing ? next->place : points[index]) {
      kept.push_back(*point);
      given_index.push_back(index);
    }
    index = standing ? (next++)->end : index + 1;
  }
  if (kept.empty()) return {.verdict = Verdict::too_short};

  Smoothed path = Smoother(kept, smoothing).along_segments();
  path.standstills = standstills;
  path.culprit = given_index[path.culprit];
  if (path.unused_curve) path.unused_curve->point = given_index[path.unused_curve->point];
  std::vector<double> stations(points.size());
  for (std::size_t index = 0; index < path.stations.size(); ++index) {
    const std::size_t end = index + 1 < kept.size() ? given_index[index + 1] : points.size();
    for (std::size_t given = given_index[index]; given < end; ++given) {
      stations[given] = path.stations[index];
    }
  }
  path.stations = std::move(stations);
  return path;
}

/// A path is refused only if the freest reading of its points fails too: a curve through all of
/// them, which need not keep to the segments between them.
Smoothed smooth_or_refuse(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  Smoothed path = smooth_without_standstills(points, smoothing);
  if (path.verdict == Verdict::too_long || Smoother::fits(path)) return path;
  Smoother free(points, smoothing);
  if (path.verdict != Verdict::good) {
    Smoothed curve = free.through_points(false);
    if (curve.verdict != Verdict::good) return path;
    path = std::move(curve);
  }
  if (smoothing.max_deviation && !Smoother::fits(path) &&
      !Smoother::fits(free.through_points(true))) {
    path.verdict = Verdict::too_far;
  }
  return path;
}

}  // namespace

/// Scatter that is large beside the turning radius is more likely a zigzag that was meant.
double plausible_noise(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  const double noise = estimate_noise(points);
  return noise < smoothing.max_deviation.value_or(1 / smoothing.curvature) / 3 ? noise : 0;
}

double grain_for(double radius, double noise) { return std::max(0.2 * radius, 6 * noise); }

Smoothed smooth(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  // About the first point, since curvature from UTM-sized coordinates would be mostly rounding.
  std::vector<Vec2> local;
  local.reserve(points.size());
  for (const Vec2 point : points) local.push_back(point - points.front());
  Smoothed path = smooth_or_refuse(local, smoothing);
  for (LinePoint& point : path.points) point.position = point.position + points.front();
  for (Standstill& standstill : path.standstills) {
    if (standstill.place) standstill.place = *standstill.place + points.front();
  }
  return path;
}

}  // namespace vfnav::paths
