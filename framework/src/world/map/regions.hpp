// Which places a disc could slide between, however it steered.
#pragma once

#include <cstdint>
#include <vector>

#include "vfnav/obstacles.hpp"

namespace vfnav::map {

class ObstacleMap;

/// A quadtree that is fine only where the disc just touches. A square counts as closed only if the
/// disc fits nowhere in it, so places that are called apart truly are. A gap that is too narrow by
/// less than a twentieth may pass for open.
class Regions {
 public:
  /// `radius` is the disc's, in m.
  Regions(const ObstacleMap& obstacles, double radius);

  /// The disc fits at both.
  bool joined(Vec2 a, Vec2 b) const { return region_at(a) == region_at(b); }

 private:
  struct Square {
    std::uint32_t children = 0;  ///< the first of four: +1 is east and +2 is north; 0 in a leaf
    std::uint32_t region = 0;    ///< another square of the same region, as in union-find
    bool closed = false;
  };

  void divide(const ObstacleMap& obstacles, double radius);
  void join(std::uint32_t low, std::uint32_t high, std::uint32_t axis);
  std::uint32_t root(std::uint32_t index);
  std::uint32_t region_at(Vec2 position) const;

  Vec2 centre_;
  double half_side_;
  std::vector<Square> squares_;
};

}  // namespace vfnav::map
