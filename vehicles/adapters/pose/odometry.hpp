// Dead reckoning from the chassis's speed and steering. It drifts, and cannot see a steering bias.
#pragma once

#include "adapters/car.hpp"
#include "motion/arc.hpp"
#include "motion/bicycle.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::vehicles {

class Odometry final : public PoseSource {
 public:
  void configure(const Context& context) override { wheelbase_ = wheelbase_of(context); }
  void open(const Tap& /*tap*/) override {}
  void commanded(const Demand& demand) override { commanded_steering_ = demand.actuation.steering; }
  std::string silence() const override { return "the chassis reports no speed"; }

  std::optional<Fix> next(const Feedback& chassis, double /*now*/) override {
    if (!chassis.speed || chassis.speed->time == time_) return std::nullopt;
    const double speed = chassis.speed->value;
    const double steering = chassis.steering ? chassis.steering->value : commanded_steering_;
    const double yaw_rate = motion::Bicycle{wheelbase_}.yaw_rate(speed, steering);

    // The trapezoid rule, between this reading and the last.
    const double elapsed = chassis.speed->time - time_.value_or(chassis.speed->time);
    const double turn = elapsed * (yaw_rate_ + yaw_rate) / 2;
    const double distance = elapsed * (speed_ + speed) / 2;
    pose_ = motion::along_arc(pose_, distance, turn);
    time_ = chassis.speed->time;
    speed_ = speed;
    yaw_rate_ = yaw_rate;
    return Fix{.usable = true, .quality = "dead reckoning", .pose = pose_, .speed = speed};
  }

 private:
  double wheelbase_ = 0;
  double commanded_steering_ = 0;
  std::optional<double> time_;
  double speed_ = 0;
  double yaw_rate_ = 0;
  Pose pose_;
};

}  // namespace vfnav::vehicles
