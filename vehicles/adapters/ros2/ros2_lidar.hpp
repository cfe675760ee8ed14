// The scans of a sensor_msgs/LaserScan topic, with the lidar's mount from tf.
#pragma once

#include "adapters/ros2/live_node.hpp"

namespace vfnav::ros2 {

using LaserScan = sensor_msgs_msg_dds__LaserScan_;
inline const dds_topic_descriptor_t& scan_type = sensor_msgs_msg_dds__LaserScan__desc;

class Ros2Lidar final : public Ros2Source<ScanSource> {
 public:
  Ros2Lidar() : Ros2Source("/scan", "") {}

  Parameters parameters() override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  std::optional<ScanReading> next(double now) override;
  std::string silence() const override;

 private:
  /// Sets the mount, and mirrors the sweep of a lidar that is upside down. Gives why it cannot.
  std::string mount(std::string_view frame, double now, Scan& scan) const;

  std::string base_frame_;
  bool use_tf_ = true;
  bool use_stamps_ = true;

  std::optional<Subscription<LaserScan>> scans_;
  std::string flaw_;  ///< of the last scan, while none has been usable
  bool has_given_scan_ = false;
};

}  // namespace vfnav::ros2
