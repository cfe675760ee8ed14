// The pose of a nav_msgs/Odometry topic, from wheels or from a filter, and corrected by
// a localiser's transforms. It suits any chassis.
#pragma once

#include "adapters/ros2/transforms.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::ros2 {

class Ros2Pose final : public PoseSource {
 public:
  Parameters parameters() override;
  void configure(const Context& context) override;
  std::unique_ptr<Emulator> emulator() const override;

  void open(const Tap& tap) override;
  int descriptor() const override { return bell_.descriptor(); }
  std::optional<Fix> next(const Feedback& chassis, double now) override;
  std::string silence() const override;

 private:
  Fix fix_of(const Odometry& odometry, double now);
  /// What is wrong with the frames of a message; empty if nothing is.
  std::string_view check_frames(const Odometry& odometry);
  /// The frame that the vehicle drives in, given that of the topic.
  std::string_view fixed_frame_for(std::string_view topic_frame) const;

  std::string topic_ = "/odom";
  bool keep_frame_ = false;
  std::string frame_;
  bool needs_map_frame_ = false;
  bool use_stamps_ = true;
  std::optional<double> max_deviation_;
  TransformSettings transform_settings_;
  Network network_;

  Tap tap_;
  Bell bell_;
  std::optional<Participant> participant_;
  std::optional<Subscription<Odometry>> odometry_;
  std::optional<Transforms> transforms_;  ///< only if a frame is asked for
  std::optional<std::pair<std::string, std::string>> first_frames_;  ///< parent and child
  std::string quality_;
  std::string flaw_;
};

}  // namespace vfnav::ros2
