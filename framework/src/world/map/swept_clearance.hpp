// How near the vehicle came to an obstacle, between ticks too.
#pragma once

#include <optional>

#include "vfnav/motion.hpp"

namespace vfnav::map {

class ObstacleMap;

class SweptClearance {
 public:
  /// `obstacles` must outlive this.
  explicit SweptClearance(const ObstacleMap& obstacles) : obstacles_(&obstacles) {}

  /// The vehicle has come here along an arc from the pose before.
  void add(const Pose& pose);

  /// m from the pose to the nearest obstacle, at its least, to a hundredth of a millimetre.
  double least() const { return least_; }
  /// A place where the disc touched, on the first arc that had one.
  const std::optional<Vec2>& contact() const { return contact_; }

 private:
  struct Probe {
    Vec2 position{};
    double distance = 0;  ///< m; exact wherever it could be the least
  };

  Probe probe(Vec2 position, double reach) const;
  void search(const Probe& from, const Probe& to, double turn);
  void note(const Probe& probe);

  const ObstacleMap* obstacles_;
  std::optional<Pose> last_;
  double least_ = unlimited;
  std::optional<Vec2> contact_;
};

}  // namespace vfnav::map
