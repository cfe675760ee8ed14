// What one scan does to the surface points around the lidar: it refines those that it meets,
// removes those that it sees through, and adds one where it meets something new.
#pragma once

#include "map/motion_detector.hpp"
#include "map/surface_points.hpp"

namespace vfnav::map {

class ObstacleMap;

class SurfaceUpdate {
 public:
  /// The part of the world whose points `sweep` may change.
  static Box region_of(const Sweep& sweep, double resolution);

  /// `points` are those of that region. `mapped` may be null. `sweep` must outlive this.
  SurfaceUpdate(const Sweep& sweep, std::vector<SurfacePoint> points, const ObstacleMap* mapped,
                double resolution);

  /// For each beam: its hit is on the map, or on a point that has been in its place for a while.
  const std::vector<bool>& is_still() const { return is_still_; }

  /// The region's points after the scan, with none on what moves.
  std::vector<SurfacePoint> finish(const MotionDetector::Finding& motion) &&;

 private:
  template <class Visit>
  void for_each_hit_on(const Sweep::Bearing& bearing, const Visit& visit) const;
  void compare(SurfacePoint& point, Sweep::Bearing& bearing);
  void refine(SurfacePoint& point, Sweep::Bearing& bearing) const;
  bool may_end_a_grazed_wall(const Sweep::Bearing& bearing) const;
  int weigh_miss(const SurfacePoint& point, const Sweep::Bearing& bearing) const;
  bool is_trail(const SurfacePoint& point, const Sweep::Bearing& bearing,
                const MotionDetector::Finding& motion) const;
  void add_new_points(const std::vector<bool>& moves);

  const Sweep* sweep_;
  double width_;  ///< m to either side of a point, within which a hit is on that point
  double depth_;  ///< m likewise, along the beam
  std::vector<SurfacePoint> points_;
  std::vector<Sweep::Bearing> bearings_;  ///< of each point
  std::vector<bool> is_still_;
  std::vector<bool> is_stored_;  ///< for each beam: the map or a point stands for its hit
};

}  // namespace vfnav::map
