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

  void thin() {
    for (std::size_t kept = 0; kept < most_points / 2; ++kept) points_[kept] = points_[2 * kept];
    points_.resize(most_points / 2);
    spacing_ *= 2;
  }

  double spacing_;
  std::vector<Vec2> points_;
  Vec2 last_;
};

}  // namespace vfnav::study
