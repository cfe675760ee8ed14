#include "hardware/obedience.hpp"

#include <fmt/core.h>

#include "motion/bicycle.hpp"
#include "motion/frames.hpp"

namespace vfnav::hardware {

Obedience::Obedience(const scenario::Scenario& scenario) : scenario_(&scenario) {
  const Response& response = scenario.response;
  const Limits& limits = scenario.limits;
  const std::optional<double> wheelbase = scenario.vehicle_traits.wheelbase;
  const double lock =
      wheelbase ? motion::Bicycle{*wheelbase}.steering(limits.max_curvature) : limits.max_curvature;
  const double settling =
      std::max(3 * response.speed_lag + limits.max_speed / response.max_acceleration,
               3 * response.steering_lag + 2 * lock / response.max_steering_rate);
  constexpr double unstated = 2;  // s, for a response that has not been measured yet
  window_ = unstated + response.delay + settling + scenario.hardware->pose_handling.latency;
  constexpr double worst_bias = 6 * degree;
  allowed_curvature_ = std::max(limits.max_curvature / 3, wheelbase ? worst_bias / *wheelbase : 0);
}

std::string Obedience::check(const Senses& senses) {
  const Inputs& inputs = senses.inputs;
  // Wind, and the autopilot's own protections, come between an aircraft and its commands.
  if (!inputs.commanded || !scenario_->platform().on_wheels) return {};
  const Asked asked = remember(*inputs.commanded, senses.now);
  if (senses.now < *began_ + window_) return {};

  constexpr double speed_margin = 0.3;  // m/s; more than a motor controller's slowest crawl
  if (speed_gap_.stays(senses.speed - 1.2 * asked.speed.high, speed_margin, senses.now)) {
    return fmt::format(
        "the chassis does not obey: it keeps {:.2f} m/s, though asked for at most {:.2f} m/s",
        senses.speed, asked.speed.high);
  }
  // Some cannot turn their wheels while they stand.
  const bool steers = inputs.steering && senses.speed > control::rest_speed;
  const double gap = steers ? asked.curvature.distance_to(curvature_of(inputs.steering->value)) : 0;
  if (steering_gap_.stays(gap, allowed_curvature_, senses.now)) {
    return fmt::format(
        "the chassis does not obey: it steers at {:.1f}°, though asked for {:.1f}°; check that the "
        "steering works, and its sign and scale",
        inputs.steering->value / degree, inputs.commanded->steering / degree);
  }
  return check_turn(senses.tracker, asked.curvature);
}

bool Obedience::Gap::stays(double size, double allowed, double now) {
  constexpr double patience = 1;  // s
  if (size <= allowed) {
    *this = {};
  } else if (since == unlimited || size < 0.9 * size_then) {
    *this = {now, size};
  }
  return now > since + patience;
}

Obedience::Asked Obedience::remember(const Inputs::Commanded& commanded, double now) {
  if (!began_) began_ = now;
  const double slice_length = window_ / static_cast<double>(slices_.size() - 1);
  const auto present = static_cast<std::size_t>((now - *began_) / slice_length);
  while (slice_ < present) slices_.at(++slice_ % slices_.size()) = {};
  Asked& newest = slices_.at(slice_ % slices_.size());
  const double curvature = curvature_of(commanded.steering);
  newest.speed.take({commanded.speed, commanded.speed});
  newest.curvature.take({curvature, curvature});

  Asked all;
  for (const Asked& slice : slices_) {
    all.speed.take(slice.speed);
    all.curvature.take(slice.curvature);
  }
  return all;
}

/// For a chassis that reports no steering, or reports it with the same wrong sign as it takes it.
std::string Obedience::check_turn(const PoseTracker& tracker, const Span& asked) {
  const double time = tracker.measured_at();
  if (leg_) leg_->asked.take(asked);
  if (std::exchange(last_pose_time_, time) == time) return {};
  const Pose pose = tracker.measured();
  const Pose step = motion::compose(motion::inverse(std::exchange(last_pose_, pose)), pose);
  if (!leg_) {
    leg_ = Leg{.began = time, .asked = asked};
    return {};
  }
  leg_->distance += step.position.x;
  leg_->turn += wrap_angle(step.heading);

  const double allowed = 1.5 * allowed_curvature_;  // tyres slip
  constexpr double least_time = 1;                  // s
  constexpr double beyond_noise = 15 * degree;
  if (time < leg_->began + least_time || leg_->distance * allowed < beyond_noise) return {};
  const Leg leg = *std::exchange(leg_, Leg{.began = time, .asked = asked});
  const double curvature = leg.turn / leg.distance;
  if (leg.asked.distance_to(curvature) <= allowed) return {};
  return fmt::format(
      "the chassis does not obey: it turns at {:.2f} rad/m, though asked for {:.2f} to {:.2f}; "
      "check that the steering works, and its sign and scale",
      curvature, leg.asked.low, leg.asked.high);
}

/// Without a wheelbase, the steering is a curvature already.
double Obedience::curvature_of(double steering) const {
  const std::optional<double> wheelbase = scenario_->vehicle_traits.wheelbase;
  return wheelbase ? motion::Bicycle{*wheelbase}.curvature(steering) : steering;
}

}  // namespace vfnav::hardware
