#include "map/snapshot.hpp"

#include "map/obstacle_map.hpp"

namespace vfnav::map {

Snapshot::Snapshot(std::shared_ptr<const Body> body, std::shared_ptr<const ObstacleMap> mapped,
                   std::shared_ptr<const SeenSpace> seen, std::uint64_t revision)
    : body_(std::move(body)),
      mapped_(std::move(mapped)),
      seen_(std::move(seen)),
      revision_(revision) {}

double Snapshot::distance(Vec2 position) const {
  return mapped_ ? mapped_->distance(position) : unlimited;
}

Box Snapshot::bounds() const { return mapped_ ? mapped_->bounds() : Box{}; }

double Snapshot::body_distance(const Pose& pose, std::span<const Vec2> footprint,
                               double enough) const {
  return mapped_ ? mapped_->body_distance(pose, footprint, enough) : unlimited;
}

double Snapshot::vehicle_distance(const Pose& pose, double enough) const {
  return mapped_ ? mapped_->vehicle_distance(pose, enough) : unlimited;
}

bool Snapshot::covers_unseen(const Pose& /*pose*/) const { return false; }
std::span<const Vec2> Snapshot::moving() const { return {}; }
std::optional<double> Snapshot::scan_time() const { return std::nullopt; }

}  // namespace vfnav::map
