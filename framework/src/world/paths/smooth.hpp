// From a user's sparse, noisy or too tightly bent points to a line that a vehicle can follow.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "vfnav/motion.hpp"

namespace vfnav::paths {

/// In the tightest radii allowed. It bounds the time and the memory that smoothing takes.
inline constexpr double longest_line = 20'000;

struct Smoothing {
  bool closed = false;
  double curvature = 1;                   ///< 1/m: the most that the line may bend
  std::optional<double> max_deviation{};  ///< m
  std::optional<double> length{};         ///< m over which scatter is averaged
};

struct Smoothed {
  enum class Verdict { good, too_short, too_long, too_sharp, too_far };

  Verdict verdict = Verdict::good;
  std::vector<LinePoint> points{};
  double max_deviation = 0;  ///< m: as given, or its default
  double deviation = 0;      ///< m: the most between the line and the points or their outline
  std::size_t culprit = 0;   ///< the point nearest to that, or to where the line stayed too sharp
  bool eased = false;        ///< the bound on curvature shaped the line near that point
};

/// `points` are finite, and there is at least one.
Smoothed smooth(const std::vector<Vec2>& points, const Smoothing& smoothing);

}  // namespace vfnav::paths
