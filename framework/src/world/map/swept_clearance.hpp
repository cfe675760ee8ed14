// How near the vehicle came to an obstacle, between ticks too.
#pragma once

#include <optional>

#include "vfnav/motion.hpp"

namespace vfnav::map {

class ObstacleMap;

/// A disc that begins just inside its clearance touches only if it comes closer. Once it has left
/// the clearance, it must stay out.
class SweptClearance {
 public:
  /// `obstacles` must outlive this.
  explicit SweptClearance(const ObstacleMap& obstacles) : obstacles_(&obstacles) {}

  /// The vehicle has come here from the pose before: along an arc, forward or in reverse, or by
  /// turning in place. It has turned by less than half a turn.
  void add(const Pose& pose);

  /// m: the least `ObstacleMap::vehicle_distance`, to a hundredth of a millimetre.
  double least() const { return std::min(least_, least_while_inside_); }
  /// A place where the body touched, on the first arc that had one.
  const std::optional<Vec2>& contact() const { return contact_; }
  /// The heading there.
  double contact_heading() const { return contact_heading_; }

 private:
  struct Probe {
    Pose pose{};
    double distance = 0;  ///< m; exact wherever it could be the least
  };

  void begin(const Pose& pose);
  double longest_chord(const Pose& from, const Pose& to) const;
  Probe probe(const Pose& pose, double reach) const;
  void search(const Probe& from, const Probe& to, double turn);
  void note(const Probe& probe);

  const ObstacleMap* obstacles_;
  std::optional<Pose> last_;
  double touching_ = 0;  ///< m: the distance under which the body touches
  double least_ = unlimited;
  double least_while_inside_ = unlimited;
  std::optional<Vec2> contact_;
  double contact_heading_ = 0;
};

}  // namespace vfnav::map
