#include "paths/outline.hpp"

#include <algorithm>

namespace vfnav::paths {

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
  bow_chords();
}

/// The first and the last point stay where they are, since the vehicle stops on one of them.
void Outline::merge_runs(const std::vector<Vec2>& points, double grain) {
  const Vec2 last = closed_ ? points.front() : points.back();
  std::size_t tail = points.size();
  while (tail > 1 && norm(points[tail - 1] - last) < grain) --tail;

  for (std::size_t first = 0; first < tail;) {
    Vec2 sum{};
    std::size_t next = first;
    for (; next < tail && norm(points[next] - points[first]) < grain; ++next) {
      sum = sum + (points[next] - points[first]);
    }
    const Vec2 mean =
        points[first] + (first == 0 ? Vec2{} : sum / static_cast<double>(next - first));
    if (first == 0 || mean != vertices_.back()) vertices_.push_back(mean);
    vertex_of_.resize(next, vertices_.size() - 1);
    first = next;
  }
  if (last != vertices_.back()) vertices_.push_back(last);
  vertex_of_.resize(points.size(), vertices_.size() - 1);
}

/// A vertex's turn is shared between its two chords in inverse proportion to their lengths. Even
/// points on a circle then give the circle, and a long straight beside close points stays straight.
void Outline::bow_chords() {
  constexpr double least_corner = 75 * degree;
  const std::size_t chords = vertices_.size() - 1;
  bows_.resize(chords);
  for (std::size_t after = closed_ ? 0 : 1; after < chords; ++after) {
    const std::size_t before = (after + chords - 1) % chords;
    const Vec2 in = vertices_[before + 1] - vertices_[before];
    const Vec2 out = vertices_[after + 1] - vertices_[after];
    const double turn = std::atan2(cross(in, out), dot(in, out));
    if (std::abs(turn) >= least_corner) continue;
    bows_[before].end = turn * norm(out) / (norm(in) + norm(out));
    bows_[after].begin = bows_[before].end - turn;
  }
  if (!closed_ && chords > 1) {
    bows_.front().begin = -bows_.front().end;
    bows_.back().end = -bows_.back().begin;
  }
}

Vec2 Outline::at(double station) const {
  station = closed_ ? station - length() * std::floor(station / length())
                    : std::clamp(station, 0.0, length());
  const auto after = std::upper_bound(stations_.begin() + 1, stations_.end() - 1, station);
  const auto index = static_cast<std::size_t>(after - stations_.begin()) - 1;
  const double t = (station - stations_[index]) / (*after - stations_[index]);
  const Vec2 chord = vertices_[index + 1] - vertices_[index];
  const double aside = t * (1 - t) * ((1 - t) * bows_[index].begin - t * bows_[index].end);
  return vertices_[index] + t * chord + aside * left_of(chord);
}

}  // namespace vfnav::paths
