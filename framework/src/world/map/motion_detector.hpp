// Finds the hits of a scan that lie on things that move, by comparing it with earlier scans.
#pragma once

#include <deque>

#include "map/sweep.hpp"

namespace vfnav::map {

/// A thing has moved if it is where an earlier scan saw through, or if it is just behind a place
/// that it has left. Neither can happen in a still scene, whatever the vehicle does.
class MotionDetector {
 public:
  static constexpr std::size_t most_points = 400;

  struct Finding {
    std::vector<bool> moves{};   ///< for each beam
    std::vector<Vec2> points{};  ///< of those beams, about 0.1 m apart
  };

  /// Scans come in order. `is_still` tells of each beam whether its hit is known not to move.
  Finding add(const Sweep& sweep, const std::vector<bool>& is_still);

  /// Before `sweep` is added, moves each earlier scan that then fits it better. True if most do.
  /// Where the correction undoes a drift, the scans from before that drift are best left in place.
  bool follow(const PoseCorrection& correction, const Sweep& sweep);

 private:
  struct Earlier {
    Sweep sweep;
    double turn_rate = 0;  ///< rad/s, a magnitude
  };
  /// A moving point, and when its object was last seen to move.
  struct Track {
    Vec2 position{};
    double proven_at = 0;  ///< s
  };
  class Judge;

  std::deque<Earlier> history_;
  std::vector<Track> tracks_;
  double tracked_at_ = 0;  ///< s
};

}  // namespace vfnav::map
