// A path of any length in a bounded number of points, for drawing.
#pragma once

#include <vector>

#include "vfnav/geometry.hpp"

namespace vfnav::study {

class Sketch {
 public:
  /// Points are first kept `spacing` apart, in m. Whenever there are too many, that doubles.
  explicit Sketch(double spacing) : spacing_(spacing) {}

  void add(Vec2 position) {
    last_ = position;
    if (!points_.empty()) {
      const Vec2 step = position - points_.back();
      if (dot(step, step) < spacing_ * spacing_) return;
    }
    if (points_.size() == most_points) thin();
    points_.push_back(position);
  }

  /// From the first position to the last.
  std::vector<Vec2> points() const {
    std::vector<Vec2> all = points_;
    all.push_back(last_);
    return all;
  }

 private:
  static constexpr std::size_t most_points = 256;
  static constexpr std::size_t first_points = 48;  ///< never thinned: they hold the first turn

  void thin() {
    std::size_t kept = first_points;
    for (std::size_t index = kept; index < most_points; index += 2)
      points_[kept++] = points_[index];
    points_.resize(kept);
    spacing_ *= 2;
  }

  double spacing_;
  std::vector<Vec2> points_;
  Vec2 last_;
};

}  // namespace vfnav::study
