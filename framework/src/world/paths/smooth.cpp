#include "paths/smooth.hpp"

#include <algorithm>

#include "paths/fair.hpp"
#include "paths/spline.hpp"

namespace vfnav::paths {
namespace {

double distance_to_link(Vec2 point, const LinePoint& from, const LinePoint& to) {
  const Vec2 chord = to.position - from.position;
  const double t = std::clamp(dot(point - from.position, chord) / dot(chord, chord), 0.0, 1.0);
  const double aside = -t * (1 - t) * norm(chord) * (from.curvature + to.curvature) / 4;
  return norm(point - (from.position + t * chord + aside * left_of(chord)));
}

class Smoother {
 public:
  Smoother(const std::vector<Vec2>& points, const Smoothing& smoothing)
      : points_(points),
        smoothing_(smoothing),
        radius_(1 / smoothing.curvature),
        noise_(plausible_noise()),
        grain_(std::max(0.2 * radius_, 6 * noise_)),
        outline_(points, smoothing.closed, grain_) {}

  Smoothed result() const {
    using Verdict = Smoothed::Verdict;
    if (outline_.vertex_count() < (smoothing_.closed ? 4 : 2))
      return {.verdict = Verdict::too_short};
    if (outline_.length() > longest_line * radius_) return {.verdict = Verdict::too_long};
    if (smoothing_.length) return attempt(*smoothing_.length);

    // Enough to leave about 1% of the bound as scatter in curvature, or less if that strays.
    const double least = 0.25 * radius_;
    const double pitch = outline_.length() / static_cast<double>(points_.size());
    double length = std::max(least, std::pow(25 * noise_ * radius_ * std::sqrt(pitch), 0.4));
    Smoothed line = attempt(length);
    while (line.verdict != Verdict::good && length > least) {
      length = std::max(least, length / 2);
      line = attempt(length);
    }
    return line;
  }

 private:
  struct Stray {
    double distance = 0;
    double station = 0;  ///< of the outline
  };

  /// Scatter that is large beside the turning radius is more likely a zigzag that was meant.
  double plausible_noise() const {
    const double noise = estimate_noise(points_);
    return noise < smoothing_.max_deviation.value_or(radius_) / 3 ? noise : 0;
  }

  Smoothed attempt(double length) const {
    const Chain chain = fair(outline_, {.closed = smoothing_.closed,
                                        .curvature = smoothing_.curvature,
                                        .smoothing = length,
                                        .spacing = std::max(0.15 * radius_, length / 6)});
    Smoothed line{.points = clothoid_spline(chain, smoothing_.closed),
                  .max_deviation = smoothing_.max_deviation.value_or(radius_ / 2 + 5 * noise_)};
    const std::size_t sharp = first_too_sharp(line.points, smoothing_.curvature);
    if (sharp < chain.size()) {
      line.verdict = Smoothed::Verdict::too_sharp;
      line.culprit = point_nearest(chain[sharp].origin);
      return line;
    }
    Stray worst;
    for (std::size_t index = 0; index < points_.size(); ++index)
      measure_point(index, chain, line, worst);
    for (const ChainNode& node : chain) measure_node(node, worst);
    line.deviation = worst.distance;
    line.culprit = point_nearest(worst.station);
    for (std::size_t node = 0; node < chain.size(); ++node) {
      line.eased = line.eased || (std::abs(chain[node].origin - worst.station) < 3 * radius_ &&
                                  std::abs(line.points[node].curvature) * radius_ > 0.95);
    }
    if (line.deviation > line.max_deviation) line.verdict = Smoothed::Verdict::too_far;
    return line;
  }

  /// Only against the part of the line that stands for the point: another part may cross nearby.
  void measure_point(std::size_t index, const Chain& chain, const Smoothed& line,
                     Stray& worst) const {
    const auto links = std::ssize(chain) - 1;
    const auto own =
        std::ranges::lower_bound(chain, outline_.station_of(index), {}, &ChainNode::origin) -
        chain.begin();
    constexpr std::ptrdiff_t reach = 16;
    double distance = unlimited;
    for (auto near = own - reach; near < own + reach; ++near) {
      if (!smoothing_.closed && (near < 0 || near >= links)) continue;
      const auto link = (near + reach * links) % links;
      distance = std::min(
          distance, distance_to_link(points_[index], line.points[link], line.points[link + 1]));
    }
    if (distance > worst.distance) worst = {distance, outline_.station_of(index)};
  }

  /// An eased bend may swing wide where no point is given.
  void measure_node(const ChainNode& node, Stray& worst) const {
    double distance = norm(node.position - outline_.at(node.origin));
    for (int step = -20; step < 20 && distance > worst.distance; ++step) {
      const LinePoint from{outline_.at(node.origin + 0.1 * radius_ * step)};
      const LinePoint to{outline_.at(node.origin + 0.1 * radius_ * (step + 1))};
      if (from.position != to.position) {
        distance = std::min(distance, distance_to_link(node.position, from, to));
      }
    }
    if (distance > worst.distance) worst = {distance, node.origin};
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
  double grain_;
  Outline outline_;
};

}  // namespace

Smoothed smooth(const std::vector<Vec2>& points, const Smoothing& smoothing) {
  // About the first point, since curvature from UTM-sized coordinates would be mostly rounding.
  std::vector<Vec2> local;
  local.reserve(points.size());
  for (const Vec2 point : points) local.push_back(point - points.front());
  Smoothed line = Smoother(local, smoothing).result();
  for (LinePoint& point : line.points) point.position = point.position + points.front();
  return line;
}

}  // namespace vfnav::paths
