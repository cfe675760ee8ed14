// What a list of points most likely means, before the vehicle's limits are thought of.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::paths {

/// The standard deviation, in m, of the points' scatter across the path; 0 if they are too few.
double estimate_noise(const std::vector<Vec2>& points);

/// A part of an outline, between two stations in m.
struct Stretch {
  double from = 0;
  double to = 0;
};

/// A curve through the points. It starts as their straight segments, which may then be bowed.
class Outline {
 public:
  /// A segment's curve that lay too far from it.
  struct UnusedBow {
    double station = 0;  ///< m
    double height = 0;   ///< m
  };

  /// Each run of points within `grain` m of its first is replaced by its mean.
  Outline(const std::vector<Vec2>& points, bool closed, double grain);

  /// Bows every segment, so that only the corners of 75° or more are left.
  void bow_all();
  /// Bows the segments that bend evenly, or by less than `slight` m, but none by over `most` m.
  /// Gives the highest even bow that it left out.
  std::optional<UnusedBow> bow_even(double most, double slight);

  std::size_t vertex_count() const { return vertices_.size(); }
  double length() const { return stations_.back(); }
  /// A closed outline repeats; an open one is held at its ends.
  Vec2 at(double station) const;
  /// Of the given point number `index`.
  double station_of(std::size_t index) const { return stations_[vertex_of_[index]]; }
  /// The exactly straight stretches that are longer than `shortest` m.
  std::vector<Stretch> straights(double shortest) const;

 private:
  /// The angles by which the curve leaves one chord's direction, at its two ends.
  struct Bow {
    double begin = 0;
    double end = 0;

    /// To the left of the chord at the fraction `t` along it, in chord lengths.
    double aside(double t) const { return t * (1 - t) * ((1 - t) * begin - t * end); }
  };

  void merge_runs(const std::vector<Vec2>& points, double grain);
  Vec2 chord(std::size_t index) const { return vertices_[index + 1] - vertices_[index]; }
  double bow_height(std::size_t index) const;
  /// The chord before (-1) or after (+1), unless the outline ends there.
  std::optional<std::size_t> neighbour(std::size_t index, int side) const;
  bool is_long_beside_neighbours(std::size_t index) const;
  bool is_like_an_arc(std::size_t index) const;

  bool closed_;
  std::vector<Vec2> vertices_;  ///< a closed outline's end with its first again
  std::vector<double> stations_;
  std::vector<Bow> bows_;
  std::vector<std::size_t> vertex_of_;
};

}  // namespace vfnav::paths
