#include "sim/dynamics.hpp"

#include <algorithm>

#include "motion/kinematic_engine.hpp"
#include "scenario/readers.hpp"

namespace vfnav::sim {

Dynamics::Dynamics(const Vehicle& vehicle, const Settings& settings, const Pose& start,
                   double speed)
    : delay_(settings.response.delay),
      wind_(control::platform_traits(vehicle.traits()).drifts_with_wind ? settings.wind : Vec2{}),
      actuators_(settings.response, settings.faults, vehicle.traits().wheelbase.value_or(1), speed),
      engine_(settings.engine ? settings.engine : std::make_shared<motion::KinematicEngine>()),
      pending_(static_cast<std::size_t>(delay_ * settings.max_rate) + 2) {
  Pose pose = start;
  if (wind_ != Vec2{}) {
    const double crosswind = cross(unit_vector(start.heading), wind_);
    pose.heading -= std::asin(std::clamp(crosswind / speed, -1.0, 1.0));
  }
  pose.heading = wrap_angle(pose.heading);
  engine_->start({.pose = pose, .speed = speed, .wind = wind_, .vehicle = &vehicle});
  read_engine();
}

Dynamics Dynamics::of(const scenario::Scenario& scenario, double max_rate) {
  const scenario::Truth& truth = scenario.sim;
  Settings settings{.response = truth.response,
                    .faults = truth.actuators,
                    .wind = truth.wind,
                    .max_rate = max_rate};
  // A truth that was not read from a file, such as a rehearsal's, has chosen no engine.
  if (!truth.engine.name().empty()) {
    settings.engine = truth.engine.make<Engine>(scenario::engine_context(scenario));
  }
  std::optional<Dynamics> started;
  truth.engine.vet(truth.engine_settings, [&] {
    started.emplace(*scenario.vehicle, settings, scenario.start, scenario.start_speed);
  });
  return std::move(started).value();
}

void Dynamics::command(const Actuation& actuation) {
  if (delay_ == 0) {
    actuators_.follow(actuation);
    return;
  }
  // In a burst beyond max_rate, the newest command replaces the one before it.
  if (pending_.full()) pending_.pop_back();
  pending_.push_back({time_ + delay_, actuation});
}

void Dynamics::advance_to(double time) {
  // A delay of a whole number of ticks must not come due a rounding error early.
  while (!pending_.empty() && pending_.front().due < time - 1e-9) {
    hold_until(pending_.front().due);
    actuators_.follow(pending_.front().actuation);
    pending_.pop_front();
  }
  hold_until(time);
  read_engine();
}

void Dynamics::hold_until(double time) {
  const double duration = time - time_;
  if (duration <= 0) return;
  time_ = time;
  if (actuators_.steady) {
    actuators_.drive(*engine_, duration);
    return;
  }
  constexpr double longest_step = 0.0101;  // s: just over 10 ms, so that rounding adds no step
  const int steps = static_cast<int>(std::ceil(duration / longest_step));
  for (int index = 0; index < steps; ++index) actuators_.drive(*engine_, duration / steps);
}

void Dynamics::read_engine() {
  const TrueMotion body = engine_->motion();
  if (!std::isfinite(body.pose.position.x + body.pose.position.y + body.pose.heading +
                     body.velocity.x + body.velocity.y + body.speed + body.yaw_rate +
                     body.wheel_speed)) {
    throw std::domain_error("it gave a motion that is not finite");
  }
  // Number by number, for the reason in copy_members.hpp.
  body_ = {{{body.pose.position.x, body.pose.position.y}, wrap_angle(body.pose.heading)},
           {body.velocity.x, body.velocity.y},
           body.speed,
           body.yaw_rate,
           body.wheel_speed};
}

Actuation Dynamics::actuators() const {
  Actuation sensed = actuators_.motors();
  sensed.speed = measured_speed();
  return sensed;
}

metrics::Motion Dynamics::motion() const {
  if (wind_ == Vec2{}) {
    metrics::Motion calm{{}, body_.speed, body_.speed, body_.yaw_rate};
    motion::copy_members(body_.pose, calm.pose);
    return calm;
  }
  const Vec2 over_ground = velocity();
  const double squared = dot(over_ground, over_ground);
  return {
      .pose = {body_.pose.position, angle_of(over_ground)},
      .speed = body_.speed,
      .ground_speed = std::sqrt(squared),
      .yaw_rate = squared > 0 ? body_.yaw_rate * dot(body_.velocity, over_ground) / squared : 0};
}

}  // namespace vfnav::sim
