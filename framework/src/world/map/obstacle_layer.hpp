// Takes in scans and maps, and hands out a snapshot after each.
#pragma once

#include <memory>
#include <optional>

#include "map/snapshot.hpp"
#include "vfnav/perception.hpp"

namespace vfnav::map {

class ObstacleLayer {
 public:
  struct Settings {
    Body body{};
    std::shared_ptr<const ObstacleMap> mapped{};  ///< null without a map or shapes
    bool has_lidar = false;
    double resolution = 0.05;  ///< m: the side of a cell
    double range = 10;         ///< m beyond which a beam is not followed
  };

  explicit ObstacleLayer(Settings settings);
  ~ObstacleLayer();

  // These allocate and take a lock, which the tick never waits for.

  /// `pose` is the vehicle's at the time of the scan. `odometry` is the same by dead reckoning
  /// alone, in any fixed frame, and reveals the corrections of `pose`. Throws std::invalid_argument
  /// for a scan that makes no sense.
  void add_scan(const Scan& scan, const Pose& pose, const std::optional<Pose>& odometry = {});
  void replace_map(std::shared_ptr<const ObstacleMap> mapped);
  /// The vehicle has begun here, so the disc that encloses its body is known, from the next scan
  /// on.
  void note_start(Vec2 position);
  /// Likewise, for the body itself.
  void note_body(const Pose& pose);
  std::shared_ptr<const Snapshot> newest() const;

  /// For the tick's thread alone: no lock, no allocation and no release of memory. The result is
  /// valid until the next call.
  const Snapshot& for_tick() noexcept;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace vfnav::map
