// What a list of points most likely means, before the vehicle's limits are thought of.
#pragma once

#include <cstddef>
#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::paths {

/// The standard deviation, in m, of the points' scatter across the line; 0 if they are too few.
double estimate_noise(const std::vector<Vec2>& points);

/// A curve through the points that keeps their sharp corners and rounds their gentle ones.
class Outline {
 public:
  /// Each run of points within `grain` m of its first is replaced by its mean.
  Outline(const std::vector<Vec2>& points, bool closed, double grain);

  std::size_t vertex_count() const { return vertices_.size(); }
  double length() const { return stations_.back(); }
  /// A closed outline repeats; an open one is held at its ends.
  Vec2 at(double station) const;
  /// Of the given point number `index`.
  double station_of(std::size_t index) const { return stations_[vertex_of_[index]]; }

 private:
  /// The angles by which the curve leaves one chord's direction, at its two ends.
  struct Bow {
    double begin = 0;
    double end = 0;
  };

  void merge_runs(const std::vector<Vec2>& points, double grain);
  void bow_chords();

  bool closed_;
  std::vector<Vec2> vertices_;  ///< a closed outline's end with its first again
  std::vector<double> stations_;
  std::vector<Bow> bows_;
  std::vector<std::size_t> vertex_of_;
};

}  // namespace vfnav::paths
