// A scenario's map and obstacles together, as one vehicle's body meets them.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "map/body.hpp"
#include "map/distance_field.hpp"
#include "map/regions.hpp"
#include "map/shapes.hpp"

namespace vfnav::map {

/// Safe to share between threads.
class ObstacleMap final : public Obstacles {
 public:
  /// There is a map, a shape or both. `clearance` and `footprint` are as in Body.
  ObstacleMap(std::shared_ptr<const DistanceField> map, std::vector<Shape> shapes, double clearance,
              std::vector<Vec2> footprint = {})
      : map_(std::move(map)), shapes_(std::move(shapes)), body_{clearance, std::move(footprint)} {}

  double distance(Vec2 position) const override {
    return shapes_.distance(position, map_ ? map_->at_least(position) : unlimited);
  }
  Box bounds() const override { return map_ ? map_->bounds() : shapes_.bounds(); }

  /// Exact where it is under `enough`, and 0 where the body overlaps an obstacle.
  double body_distance(const Pose& pose, std::span<const Vec2> footprint,
                       double enough) const override;

  double exact_distance(Vec2 position) const {
    return shapes_.distance(position, map_ ? map_->exact(position) : unlimited);
  }
  /// Whether `exact_distance` is under `limit`, which `distance` mostly settles.
  bool nearer_than(Vec2 position, double limit) const;

  /// m from this vehicle's footprint, or from its pose if it is a disc, to the nearest obstacle. It
  /// is never negative or too large, and it is exact where it is under `enough`.
  double vehicle_distance(const Pose& pose, double enough = unlimited) const;

  /// Where the body does not fit, why: such as "lies outside the map".
  std::optional<std::string> why_blocked(const Pose& pose) const;
  /// The same, where it certainly fits at no heading.
  std::optional<std::string> why_blocked_at_any_heading(Vec2 position) const;

  /// Whether a disc might slide from one position to the other. It fits at both. The first call for
  /// each `radius` allocates and takes its time.
  bool joined(Vec2 a, Vec2 b, double radius) const;
  bool joined(Vec2 a, Vec2 b) const { return joined(a, b, clearance()); }

  const DistanceField* map() const { return map_.get(); }
  const std::vector<Shape>& shapes() const { return shapes_.list(); }
  const Body& body() const { return body_; }
  double clearance() const { return body_.clearance; }

 private:
  std::optional<std::string> why_inside(Vec2 position) const;

  std::shared_ptr<const DistanceField> map_;
  Shapes shapes_;
  Body body_;
  mutable std::mutex regions_mutex_;
  mutable std::map<double, Regions> regions_;  ///< by radius
};

}  // namespace vfnav::map
