// Brings each new map to the controller.
#pragma once

#include "hardware/feed.hpp"

namespace vfnav::hardware {

/// It is ready once there is a map.
class MapFeed final : public Feed {
 public:
  explicit MapFeed(const Services& services) : Feed(services.scenario->hardware->map, services) {}

  /// With the scenario's own obstacles; null before the first. It takes a lock.
  std::shared_ptr<const map::ObstacleMap> newest() const;

 private:
  void take(double now) override;
  std::string delay(const std::string& silence) const override { return "no map: " + silence; }

  std::shared_ptr<const map::ObstacleMap> newest_;  ///< under the mutex
};

}  // namespace vfnav::hardware
