#include "map/obstacle_layer.hpp"

#include <stdexcept>

namespace vfnav::map {

struct ObstacleLayer::Parts {
  std::shared_ptr<const Snapshot> newest;
};

ObstacleLayer::ObstacleLayer(Settings settings) : parts_(std::make_unique<Parts>()) {
  parts_->newest = std::make_shared<const Snapshot>(std::make_shared<const Body>(settings.body),
                                                    std::move(settings.mapped), nullptr, 0);
}

ObstacleLayer::~ObstacleLayer() = default;

void ObstacleLayer::add_scan(const Scan& /*scan*/, const Pose& /*pose*/) {
  throw std::logic_error("the layer holds only the scenario's map");
}
void ObstacleLayer::replace_map(std::shared_ptr<const ObstacleMap> /*mapped*/) {
  throw std::logic_error("the layer holds only the scenario's map");
}
void ObstacleLayer::note_start(Vec2 /*position*/) {}
void ObstacleLayer::note_body(const Pose& /*pose*/) {}
std::shared_ptr<const Snapshot> ObstacleLayer::newest() const { return parts_->newest; }
const Snapshot& ObstacleLayer::for_tick() noexcept { return *parts_->newest; }

}  // namespace vfnav::map
