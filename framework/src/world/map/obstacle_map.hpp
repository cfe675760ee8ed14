// A scenario's map and obstacles together, as one vehicle's disc meets them.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "map/distance_field.hpp"
#include "map/regions.hpp"
#include "map/shapes.hpp"

namespace vfnav::map {

/// Safe to share between threads.
class ObstacleMap final : public Obstacles {
 public:
  /// There is a map, a shape or both.
  ObstacleMap(std::shared_ptr<const DistanceField> map, std::vector<Shape> shapes, double clearance)
      : map_(std::move(map)), shapes_(std::move(shapes)), clearance_(clearance) {}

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

  /// Where the disc does not fit, why: such as "lies outside the map".
  std::optional<std::string> why_blocked(Vec2 position) const;

  /// Whether the disc might slide from one free position to the other. The first call may allocate
  /// and take its time.
  bool joined(Vec2 a, Vec2 b) const;

  const DistanceField* map() const { return map_.get(); }
  const std::vector<Shape>& shapes() const { return shapes_.list(); }
  double clearance() const { return clearance_; }

 private:
  std::shared_ptr<const DistanceField> map_;
  Shapes shapes_;
  double clearance_;
  mutable std::once_flag regions_found_;
  mutable std::optional<Regions> regions_;
};

}  // namespace vfnav::map
