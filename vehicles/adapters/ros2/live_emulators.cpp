#include "adapters/ros2/live_emulators.hpp"

#include "adapters/ros2/emulated_node.hpp"
#include "adapters/ros2/ros2_lidar.hpp"
#include "adapters/ros2/ros2_map.hpp"

namespace vfnav::ros2 {
namespace {

/// By itself it publishes nothing.
class EmulatedSource : public Emulator {
 public:
  EmulatedSource(const LiveNode& device, std::string_view name)
      : node_(device.network()), topic_(own_topic(name)), takes_plan_(device.publishes_plan()) {}

  Settings settings() const override {
    Settings settings{{"topic", topic_}, {"tf", own_topic("tf")}};
    if (takes_plan_) settings.emplace_back("plan", own_topic("plan"));
    return node_.settings_with(settings);
  }

  std::optional<Actuation> step(const World& /*world*/) override { return std::nullopt; }

 protected:
  const Participant& participant() const { return node_.participant(); }
  const std::string& topic() const { return topic_; }

 private:
  EmulatedNode node_;
  std::string topic_;
  bool takes_plan_;
};

/// Its transform starts at the vehicle's reference point, wherever the pose's antenna is.
class EmulatedLidar final : public EmulatedSource {
 public:
  explicit EmulatedLidar(const LiveNode& device)
      : EmulatedSource(device, "scan"),
        scans_(participant().writer(topic(), scan_type, Participant::Delivery::best_effort)),
        mounts_(participant().writer(own_topic("tf_static"), transforms_type,
                                     Participant::Delivery::latched)) {}

  Settings settings() const override {
    Settings settings = EmulatedSource::settings();
    settings.emplace_back("base_frame", base_frame);
    return settings;
  }

  std::vector<std::string_view> faults() const override { return {"stale_scan"}; }
  void inject(std::string_view /*fault*/) override { is_silent_ = true; }

  std::optional<Actuation> step(const World& world) override {
    if (world.scan == nullptr || is_silent_) return std::nullopt;
    const Scan& scan = *world.scan;
    if (!std::exchange(has_sent_mount_, true))
      publish_link(mounts_, base_frame, frame_, scan.mount, 0);
    std::vector<float> ranges(scan.ranges.begin(), scan.ranges.end());
    const double sweep = scan.angle_step * static_cast<double>(ranges.size() - 1);
    LaserScan message{};
    message.header = make_header(from_seconds(world.time), frame_);
    message.angle_min = static_cast<float>(scan.first_angle);
    message.angle_max = static_cast<float>(scan.first_angle + sweep);
    message.angle_increment = static_cast<float>(scan.angle_step);
    message.range_min = static_cast<float>(scan.min_range);
    message.range_max = static_cast<float>(scan.max_range);
    lend(ranges, message.ranges);
    checked(dds_write(scans_, &message), "publish");
    return std::nullopt;
  }

 private:
  static constexpr const char* base_frame = "base_footprint";

  dds_entity_t scans_;
  dds_entity_t mounts_;
  std::string frame_ = "laser";
  bool has_sent_mount_ = false;
  bool is_silent_ = false;
};

class EmulatedMapServer final : public EmulatedSource {
 public:
  explicit EmulatedMapServer(const LiveNode& device)
      : EmulatedSource(device, "map"),
        maps_(participant().writer(topic(), grid_type, Participant::Delivery::latched)) {}

  std::optional<Actuation> step(const World& world) override {
    if (world.map == nullptr || std::exchange(has_sent_map_, true)) return std::nullopt;
    const OccupancyGrid& grid = *world.map;
    std::vector<std::uint8_t> cells(grid.cells.begin(), grid.cells.end());
    GridMessage message{};
    message.header = make_header(from_seconds(world.time), frame_);
    message.resolution = static_cast<float>(grid.resolution);
    message.width = static_cast<std::uint32_t>(grid.width);
    message.height = static_cast<std::uint32_t>(grid.height);
    message.origin = placement_of(grid.origin);
    lend(cells, message.cells);
    checked(dds_write(maps_, &message), "publish");
    return std::nullopt;
  }

 private:
  dds_entity_t maps_;
  std::string frame_ = "map";
  bool has_sent_map_ = false;
};

}  // namespace

std::unique_ptr<Emulator> emulate_lidar(const LiveNode& device) {
  return std::make_unique<EmulatedLidar>(device);
}

std::unique_ptr<Emulator> emulate_map_server(const LiveNode& device) {
  return std::make_unique<EmulatedMapServer>(device);
}

std::unique_ptr<Emulator> emulate_goal_sender(const LiveNode& device) {
  return std::make_unique<EmulatedSource>(device, "goal_pose");
}

}  // namespace vfnav::ros2
