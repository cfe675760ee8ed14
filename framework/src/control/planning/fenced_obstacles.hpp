// The obstacles with the geofence as one more, so that a detour stays within the fence.
#pragma once

#include "control/guards/geofence.hpp"
#include "map/polygon.hpp"
#include "map/snapshot.hpp"

namespace vfnav::control {

/// The fence holds the pose and not the body, so it counts as a wall that lies `clearance` farther
/// out. Both references must outlive this.
class FencedObstacles final : public Obstacles {
 public:
  FencedObstacles(const map::Snapshot& obstacles, const Geofence& fence, Vec2 home)
      : obstacles_(&obstacles), fence_(&fence), home_(home) {}

  double distance(Vec2 position) const override {
    return std::min(obstacles_->distance(position), room(position) + obstacles_->body().clearance);
  }

  double body_distance(const Pose& pose, std::span<const Vec2> footprint,
                       double enough) const override {
    return std::min(obstacles_->body_distance(pose, footprint, enough), room(pose.position));
  }

  bool covers_unseen(const Pose& pose) const override { return obstacles_->covers_unseen(pose); }

  /// It holds the zones that a way may have to lead round.
  Box bounds() const override {
    Box box = obstacles_->bounds();
    for (const FenceZone& zone : fence_->zones) {
      for (const Vec2 corner : zone.polygon) box = box.with(corner);
      if (!zone.keep_out || !zone.polygon.empty()) continue;
      const Vec2 centre = zone.centre.value_or(home_);
      const Vec2 reach{zone.radius, zone.radius};
      box = box.with(centre - reach).with(centre + reach);
    }
    return box;
  }

 private:
  /// m to the fence; negative where the pose may not be.
  double room(Vec2 position) const {
    double least = unlimited;
    for (const FenceZone& zone : fence_->zones) {
      const double outside = zone.polygon.empty()
                                 ? norm(position - zone.centre.value_or(home_)) - zone.radius
                                 : map::signed_distance(zone.polygon, position);
      least = std::min(least, zone.keep_out ? outside : -outside);
    }
    return least;
  }

  const map::Snapshot* obstacles_;
  const Geofence* fence_;
  Vec2 home_;
};

}  // namespace vfnav::control
