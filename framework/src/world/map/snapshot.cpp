#include "map/snapshot.hpp"

#include "map/obstacle_map.hpp"
#include "map/seen_space.hpp"

namespace vfnav::map {

Snapshot::Snapshot(std::shared_ptr<const Body> body, std::shared_ptr<const ObstacleMap> mapped,
                   std::shared_ptr<const SeenSpace> seen, std::uint64_t revision)
    : body_(std::move(body)),
      mapped_(std::move(mapped)),
      seen_(std::move(seen)),
      revision_(revision) {}

double Snapshot::distance(Vec2 position) const {
  const double on_map = mapped_ ? mapped_->distance(position) : unlimited;
  return seen_ ? seen_->surfaces.distance(position, on_map) : on_map;
}

Box Snapshot::bounds() const {
  const std::optional<Box> known = seen_ ? seen_->known.bounds() : std::nullopt;
  if (!mapped_) return known.value_or(Box{});
  if (mapped_->map() != nullptr || !known) return mapped_->bounds();
  return mapped_->bounds().with(known->low).with(known->high);
}

double Snapshot::body_distance(const Pose& pose, std::span<const Vec2> footprint,
                               double enough) const {
  if (footprint.empty()) return distance(pose.position);
  const double on_map = mapped_ ? mapped_->body_distance(pose, footprint, enough) : unlimited;
  if (!seen_) return on_map;
  if (!std::isfinite(pose.position.x + pose.position.y + pose.heading)) return 0;
  constexpr double beyond = 2;  // m; a wider gap lets a search take longer strides
  return seen_->surfaces.distance(PlacedBody(pose.position, unit_vector(pose.heading), footprint),
                                  std::min(on_map, std::max(enough, 0.0) + beyond));
}

double Snapshot::vehicle_distance(const Pose& pose, double enough) const {
  if (!body_->is_disc()) return body_distance(pose, body_->footprint, enough);
  const double on_map = mapped_ ? mapped_->vehicle_distance(pose, enough) : unlimited;
  return seen_ ? std::max(0.0, seen_->surfaces.distance(pose.position, on_map)) : on_map;
}

bool Snapshot::covers_unseen(const Pose& pose) const {
  return seen_ && seen_->known.covers_unknown(*body_, pose, mapped_.get());
}

std::span<const Vec2> Snapshot::moving() const {
  return seen_ ? seen_->moving : std::span<const Vec2>();
}

std::optional<double> Snapshot::scan_time() const {
  return seen_ ? seen_->scan_time : std::nullopt;
}

}  // namespace vfnav::map
