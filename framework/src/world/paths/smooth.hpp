// From a user's sparse, noisy or too tightly bent points to a path that a vehicle can follow.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "paths/standstills.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::paths {

/// In the tightest radii allowed. It bounds the time and the memory that smoothing takes.
inline constexpr double longest_path = 1e6;

struct Smoothing {
  bool closed = false;
  double curvature = 1;                   ///< 1/m: the most that the path may bend
  std::optional<double> max_deviation{};  ///< m
  std::optional<double> length{};         ///< m over which scatter is averaged
};

/// Its indices are those of the given points.
struct Smoothed {
  /// `too_far` means that no smooth curve through the points keeps to a stated `max_deviation`.
  /// A `good` path may still pass it, where only the segments between the points are missed.
  enum class Verdict { good, too_short, too_long, too_sharp, too_far };

  /// Evenly bending points whose curve lay too far from their segments to be followed.
  struct UnusedCurve {
    std::size_t point = 0;
    double deviation = 0;  ///< m
  };

  Verdict verdict = Verdict::good;
  std::vector<LinePoint> points{};
  std::vector<double> stations{};  ///< m along the path, of each given point; they never fall
  double max_deviation = 0;        ///< m: as given, or its default
  double deviation = 0;            ///< m: the most between the path and the straight segments
  std::size_t culprit = 0;  ///< the point nearest to that, or to where the path stayed too sharp
  bool at_curvature_limit = false;  ///< near that point
  std::optional<UnusedCurve> unused_curve{};
  std::vector<Standstill> standstills{};  ///< which were left out
};

/// m: the standard deviation of the points' scatter, or 0 if they seem to be meant as they are.
double plausible_noise(const std::vector<Vec2>& points, const Smoothing& smoothing);

/// m within which a run of points is averaged.
double grain_for(double radius, double noise);

/// `points` are finite, and there is at least one.
Smoothed smooth(const std::vector<Vec2>& points, const Smoothing& smoothing);

}  // namespace vfnav::paths
