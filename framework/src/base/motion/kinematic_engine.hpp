// The default engine, in which nothing slips: the body turns as `Vehicle::yaw_rate` says.
#pragma once

#include <optional>
#include <stdexcept>

#include "motion/arc.hpp"
#include "motion/copy_members.hpp"
#include "vfnav/engine.hpp"

namespace vfnav::motion {

class KinematicEngine final : public Engine {
 public:
  static constexpr std::string_view name = "kinematic";

  void start(const EngineStart& start) override {
    vehicle_ = start.vehicle;
    wind_ = start.wind;
    pose_ = start.pose;
    nose_ = unit_vector(pose_.heading);
    actuators_ = {.speed = start.speed};
  }

  /// A steady step is an exact arc. Any other is an arc at the mean speed and yaw rate, by
  /// two-point Gauss quadrature.
  void advance(const EngineStep& step) override {
    copy_members(step.end, actuators_);
    if (step.steady) {
      known_yaw_rate_ = yaw_rate(actuators_);
      travel(actuators_.speed, *known_yaw_rate_, step.duration);
      return;
    }
    constexpr double gauss_offset = 0.5 / std::numbers::sqrt3;
    const Actuation early = step.at(step.duration * (0.5 - gauss_offset));
    const Actuation late = step.at(step.duration * (0.5 + gauss_offset));
    travel((early.speed + late.speed) / 2, (yaw_rate(early) + yaw_rate(late)) / 2, step.duration);
    known_yaw_rate_.reset();
  }

  TrueMotion motion() const override {
    return {.pose = {{pose_.position.x, pose_.position.y}, pose_.heading},
            .velocity = actuators_.speed * nose_,
            .speed = actuators_.speed,
            .yaw_rate = known_yaw_rate_ ? *known_yaw_rate_ : yaw_rate(actuators_),
            .wheel_speed = actuators_.speed};
  }

 private:
  double yaw_rate(const Actuation& actuators) const {
    const double rate = vehicle_->yaw_rate(actuators);
    if (!std::isfinite(rate)) throw std::domain_error("its yaw rate is not finite");
    return rate;
  }

  void travel(double speed, double yaw_rate, double time) {
    const Arc arc(yaw_rate * time);
    pose_.position = pose_.position + (arc.chord(nose_, speed * time) + time * wind_);
    pose_.heading = wrap_angle(pose_.heading + yaw_rate * time);
    // Turning the vector spares a sine and a cosine; renewing it keeps rounding from building up.
    nose_ = ++arcs_ % 64 == 0 ? unit_vector(pose_.heading) : arc.end_direction(nose_);
  }

  const Vehicle* vehicle_ = nullptr;
  Vec2 wind_;
  Pose pose_;
  Vec2 nose_;  ///< the heading as a unit vector
  unsigned arcs_ = 0;
  Actuation actuators_;
  std::optional<double> known_yaw_rate_ = 0;
};

}  // namespace vfnav::motion
