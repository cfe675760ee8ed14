#include "paths/outline.hpp"

#include <algorithm>

#include "motion/frames.hpp"
#include "paths/polyline.hpp"

namespace vfnav::paths {

/// Neighbouring turns or chords that differ by more than this factor do not bend evenly.
constexpr double even_ratio = 3;

/// A fourth difference of a smooth curve is near 0, and of white noise is √70 times its size.
double estimate_noise(const std::vector<Vec2>& points) {
  constexpr std::size_t fewest_points = 20;
  if (points.size() < fewest_points) return 0;
  std::vector<double> sizes;
  for (std::size_t index = 2; index + 2 < points.size(); ++index) {
    const Vec2 here = points[index];
    const Vec2 chord = points[index + 2] - points[index - 2];
    const Vec2 difference = (points[index - 2] - here) + (points[index + 2] - here) -
                            4 * ((points[index - 1] - here) + (points[index + 1] - here));
    if (norm(chord) > 0) sizes.push_back(std::abs(cross(chord, difference)) / norm(chord));
  }
  if (sizes.empty()) return 0;
  const auto median = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, median);
  constexpr double median_of_unit_normal_size = 0.6745;
  return *median / (median_of_unit_normal_size * std::sqrt(70));
}

Outline::Outline(const std::vector<Vec2>& points, bool closed, double grain) : closed_(closed) {
  merge_runs(points, grain);
  stations_.push_back(0);
  for (std::size_t index = 1; index < vertices_.size(); ++index) {
    stations_.push_back(stations_.back() + norm(vertices_[index] - vertices_[index - 1]));
  }
  bows_.resize(vertices_.size() - 1);
}

/// The first and the last point stay where they are, since the vehicle stops on one of them.
void Outline::merge_runs(const std::vector<Vec2>& points, double grain) {
  const Vec2 last = closed_ ? points.front() : points.back();
  std::size_t tail = points.size();
  while (tail > 1 && norm(points[tail - 1] - last) < grain) --tail;

  for (const PointRun& run : runs_of(std::span(points).first(tail), grain)) {
    if (run.first == 0) {
      vertices_.push_back(points.front());
    } else if (run.mean != vertices_.back()) {
      vertices_.push_back(run.mean);
    }
    vertex_of_.resize(run.end, vertices_.size() - 1);
  }
  if (last != vertices_.back()) vertices_.push_back(last);
  vertex_of_.resize(points.size(), vertices_.size() - 1);
}

/// A vertex's turn is shared between its two chords in inverse proportion to their lengths. Even
/// points on a circle then give the circle, and a long straight beside close points stays straight.
void Outline::bow_all() {
  constexpr double least_corner = 75 * degree;
  const std::size_t chords = vertices_.size() - 1;
  bows_.assign(chords, {});
  for (std::size_t after = closed_ ? 0 : 1; after < chords; ++after) {
    const std::size_t before = (after + chords - 1) % chords;
    const Vec2 in = chord(before);
    const Vec2 out = chord(after);
    const double turn = motion::angle_between(in, out);
    if (std::abs(turn) >= least_corner) continue;
    bows_[before].end = turn * norm(out) / (norm(in) + norm(out));
    bows_[after].begin = bows_[before].end - turn;
  }
  if (!closed_ && chords > 1) {
    bows_.front().begin = -bows_.front().end;
    bows_.back().end = -bows_.back().begin;
  }
}

std::optional<Outline::UnusedBow> Outline::bow_even(double most, double slight) {
  bow_all();
  std::optional<UnusedBow> unused;
  std::vector<Bow> kept(bows_.size());
  for (std::size_t index = 0; index < bows_.size(); ++index) {
    // One chord alone is a chamfer, and an even bend has at least two.
    const auto continues = [&](int side) {
      const auto other = neighbour(index, side);
      return other && is_like_an_arc(*other);
    };
    const bool even = is_like_an_arc(index) && (continues(-1) || continues(+1));
    const double height = bow_height(index);
    if (height <= most && (even || (height <= slight && !is_long_beside_neighbours(index)))) {
      kept[index] = bows_[index];
    } else if (even && (!unused || height > unused->height)) {
      unused = {stations_[index], height};
    }
  }
  bows_ = std::move(kept);
  return unused;
}

double Outline::bow_height(std::size_t index) const {
  constexpr int samples = 12;
  double height = 0;
  for (int sample = 1; sample < samples; ++sample) {
    height = std::max(height, std::abs(bows_[index].aside(static_cast<double>(sample) / samples)));
  }
  return height * norm(chord(index));
}

std::optional<std::size_t> Outline::neighbour(std::size_t index, int side) const {
  const std::size_t last = bows_.size() - 1;
  if (index != (side < 0 ? 0 : last)) return side < 0 ? index - 1 : index + 1;
  return closed_ ? std::optional(side < 0 ? last : 0) : std::nullopt;
}

bool Outline::is_long_beside_neighbours(std::size_t index) const {
  const auto is_shorter = [&](int side) {
    const auto other = neighbour(index, side);
    return other && norm(chord(index)) > even_ratio * norm(chord(*other));
  };
  return is_shorter(-1) || is_shorter(+1);
}

/// It turns the same way at both ends, by about as much. A first or last chord has one end only.
bool Outline::is_like_an_arc(std::size_t index) const {
  const Bow& bow = bows_[index];
  const auto [less, more] = std::minmax({std::abs(bow.begin), std::abs(bow.end)});
  return bows_.size() > 2 && bow.begin * bow.end < 0 && more < even_ratio * less &&
         !is_long_beside_neighbours(index);
}

std::vector<Stretch> Outline::straights(double shortest) const {
  constexpr double rounding = 1e-9;  // rad
  const auto is_flat = [&](std::size_t index) {
    return std::abs(bows_[index].begin) + std::abs(bows_[index].end) < rounding;
  };
  std::vector<Stretch> found;
  for (std::size_t first = 0, end = 1; first < bows_.size(); first = end++) {
    if (!is_flat(first)) continue;
    while (end < bows_.size() && is_flat(end) &&
           std::abs(motion::angle_between(chord(first), chord(end))) < rounding) {
      ++end;
    }
    if (stations_[end] - stations_[first] > shortest) {
      found.push_back({stations_[first], stations_[end]});
    }
  }
  return found;
}

Vec2 Outline::at(double station) const {
  station = closed_ ? station - length() * std::floor(station / length())
                    : std::clamp(station, 0.0, length());
  const auto after = std::upper_bound(stations_.begin() + 1, stations_.end() - 1, station);
  const auto index = static_cast<std::size_t>(after - stations_.begin()) - 1;
  const double t = (station - stations_[index]) / (*after - stations_[index]);
  return vertices_[index] + t * chord(index) + bows_[index].aside(t) * left_of(chord(index));
}

}  // namespace vfnav::paths
