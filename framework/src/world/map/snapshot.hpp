// All that is known of the obstacles at one instant: the map, and what the lidar has seen.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "map/body.hpp"
#include "vfnav/obstacles.hpp"

namespace vfnav::map {

class ObstacleMap;
struct SeenSpace;

/// It never changes, so any thread may ask, and no query allocates or locks. Its distances count
/// unseen space as free, and leave out what is `moving`.
class Snapshot final : public Obstacles {
 public:
  /// `mapped` is null without a map or shapes, and `seen` is null without a lidar.
  Snapshot(std::shared_ptr<const Body> body, std::shared_ptr<const ObstacleMap> mapped,
           std::shared_ptr<const SeenSpace> seen, std::uint64_t revision);

  double distance(Vec2 position) const override;
  Box bounds() const override;
  double body_distance(const Pose& pose, std::span<const Vec2> footprint,
                       double enough) const override;

  /// As in ObstacleMap.
  double vehicle_distance(const Pose& pose, double enough) const;

  /// Space where the body has stood counts as seen.
  bool covers_unseen(const Pose& pose) const override;

  /// The newest scan's points on things that were seen to move.
  std::span<const Vec2> moving() const;

  /// Of the newest scan; nothing before the first.
  std::optional<double> scan_time() const;

  const Body& body() const { return *body_; }
  const ObstacleMap* mapped() const { return mapped_.get(); }
  /// It rises with each scan and each map.
  std::uint64_t revision() const { return revision_; }

 private:
  std::shared_ptr<const Body> body_;
  std::shared_ptr<const ObstacleMap> mapped_;
  std::shared_ptr<const SeenSpace> seen_;
  std::uint64_t revision_;
};

}  // namespace vfnav::map
