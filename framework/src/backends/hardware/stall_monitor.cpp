#include "hardware/stall_monitor.hpp"

#include "control/decision.hpp"
#include "hardware/tracking_monitor.hpp"
#include "motion/actuator.hpp"

namespace vfnav::hardware {
namespace {

/// s. It leaves a second for a start that is slower than stated, and still stops within about 2 s.
constexpr double stall_time = 1.5;
constexpr double sample_period = 0.1;  // s; a stall is seen at most this much later
/// s of samples, beyond the delays: enough for the slowest speed to show in the poses.
constexpr double stall_memory = 10;

// A chassis may ignore smaller commands. Motor controllers' dead bands reach about 0.1 m/s, and the
// yaw rate is that speed at wheels that are 0.4 m apart.
constexpr double resolved_speed = 0.15;    // m/s
constexpr double resolved_yaw_rate = 0.5;  // rad/s

// A measurement that stays within this has not changed.
constexpr double wheel_noise = 0.02;          // m; play in the drive, and a few encoder counts
constexpr double position_noise = 0.15;       // m; five sigmas of a poor RTK fix
constexpr double heading_noise = 5 * degree;  // likewise, for a short antenna baseline
constexpr double steering_noise = 1.0 / 8;    // of the curvature tolerance: about 1°
/// The expected change must be so many times the noise.
constexpr double signal_to_noise = 3;

}  // namespace

// Half of its own limit must move any vehicle, however slow it is.
StallMonitor::StallMonitor(const WheeledVehicle& vehicle)
    : vehicle_(vehicle),
      slowest_yaw_rate_(std::min(resolved_yaw_rate, vehicle.limits.max_yaw_rate / 2)),
      samples_(static_cast<std::size_t>(
          (stall_memory + vehicle.response.delay + vehicle.pose_latency) / sample_period)) {}

Reason StallMonitor::check(const SensorState& sensors) {
  const Inputs& inputs = sensors.inputs;
  if (!inputs.commanded) return {};
  if (!last_time_ && inputs.steering) model_.steering = inputs.steering->value;
  integrate(sensors, sensors.now - std::exchange(last_time_, sensors.now).value_or(sensors.now));
  if (filling_.duration < sample_period) return {};

  filling_.time = sensors.now;
  filling_.pose = sensors.tracker.measured();
  if (inputs.steering) filling_.curvature = vehicle_.curvature_of(inputs.steering->value);
  samples_.push_front(std::exchange(filling_, {.odometer = filling_.odometer}));
  return judge(sensors);
}

void StallMonitor::integrate(const SensorState& sensors, double duration) {
  const Inputs& inputs = sensors.inputs;
  const Inputs::Commanded& commanded = *inputs.commanded;
  model_ = motion::actuators_after(vehicle_.response, model_, {commanded.speed, commanded.steering},
                                   duration);
  const Gear gear = commanded.speed < 0 ? Gear::reverse : Gear::forward;
  const bool must_move = std::min(std::abs(commanded.speed), std::abs(model_.speed)) >=
                         std::min(resolved_speed, vehicle_.max_speed_in(gear) / 2);
  const double expected_speed = must_move ? model_.speed : 0;
  const double speed = inputs.speed ? inputs.speed->value : expected_speed;
  const double tolerance = vehicle_.curvature_tolerance();

  filling_.duration += duration;
  filling_.odometer += speed * duration;
  filling_.wheels.change += expected_speed * duration;
  // Wheels that turn slowly explain a position that changes slowly.
  filling_.position.change +=
      std::clamp(expected_speed, -std::abs(speed), std::abs(speed)) * duration;
  filling_.heading.change += expected_yaw_rate(commanded, speed) * duration;
  filling_.heading.excused += tolerance * std::abs(speed) * duration;
  // Some cannot turn their wheels while they stand.
  if (!inputs.steering || std::abs(speed) < control::rest_speed) return;
  filling_.steering.change +=
      (vehicle_.curvature_of(model_.steering) - vehicle_.curvature_of(inputs.steering->value)) *
      duration;
  filling_.steering.excused += tolerance * duration;
}

/// A car turns only as far as it moves. A vehicle with no wheelbase turns at rest too.
double StallMonitor::expected_yaw_rate(const Inputs::Commanded& commanded, double speed) const {
  const double curvature = vehicle_.curvature_of(model_.steering);
  const bool in_place = commanded.speed == 0 && commanded.yaw_rate != 0;
  if (vehicle_.wheelbase || (!in_place && std::abs(speed) >= control::rest_speed))
    return speed * curvature;
  const double yaw_rate = in_place ? commanded.yaw_rate : model_.speed * curvature;
  return std::min(std::abs(yaw_rate), std::abs(commanded.yaw_rate)) >= slowest_yaw_rate_ ? yaw_rate
                                                                                         : 0;
}

/// `unchanged` compares an older sample with the newest. A command counts only if it has had the
/// time to take effect before the last measurement.
template <class Unchanged>
bool StallMonitor::has_stalled(Expected Sample::*expected, double needed, double measured_at,
                               const Unchanged& unchanged) const {
  Expected total;
  double time = 0;
  for (const Sample& sample : samples_) {
    if (!unchanged(sample)) return false;
    if (sample.time > measured_at - vehicle_.response.delay) continue;
    const auto [change, excused] = sample.*expected;
    total = {total.change + change, total.excused + excused};
    if (std::abs(change) > excused) time += sample.duration;
    if (time >= stall_time && std::abs(total.change) > total.excused + needed) return true;
  }
  return false;
}

Reason StallMonitor::judge(const SensorState& sensors) const {
  const Inputs& inputs = sensors.inputs;
  const Sample& newest = samples_.front();
  const double pose_time = sensors.tracker.measured_at();
  const auto turn_since = [&](const Sample& then) {
    return std::abs(wrap_angle(newest.pose.heading - then.pose.heading));
  };
  const auto same_heading = [&](const Sample& then) { return turn_since(then) < heading_noise; };
  // A vehicle on a tiny circle stays in place, but it turns.
  const auto same_place = [&](const Sample& then) {
    return norm(newest.pose.position - then.pose.position) < position_noise &&
           turn_since(then) < signal_to_noise * heading_noise;
  };
  // The poses overrule a chassis that rounds a low speed to zero.
  const auto same_wheels = [&](const Sample& then) {
    return std::abs(newest.odometer - then.odometer) < wheel_noise && same_place(then);
  };
  const auto same_steering = [&](const Sample& then) {
    return std::abs(newest.curvature - then.curvature) <
           steering_noise * vehicle_.curvature_tolerance();
  };

  const bool wheels_stand =
      inputs.speed && has_stalled(&Sample::wheels, signal_to_noise * wheel_noise,
                                  std::min(inputs.speed->time, pose_time), same_wheels);
  if (wheels_stand ||
      has_stalled(&Sample::position, signal_to_noise * position_noise, pose_time, same_place)) {
    return Reason::format(
        "the vehicle stands still, though asked for {:.2f} m/s; check its brake, its emergency "
        "stop and what is in its way, and that vehicle.response is right",
        inputs.commanded->speed);
  }
  if (inputs.steering && has_stalled(&Sample::steering, 0, inputs.steering->time, same_steering))
    return wrong_steering(inputs);
  if (has_stalled(&Sample::heading, signal_to_noise * heading_noise, pose_time, same_heading)) {
    // Both signs of a jammed steering ripen together. The steering's own report says more.
    if (inputs.steering && std::abs(vehicle_.curvature_of(model_.steering) - newest.curvature) >
                               vehicle_.curvature_tolerance()) {
      return wrong_steering(inputs);
    }
    return Reason::format(
        "the vehicle does not turn, though asked for {:.2f} rad/s; check its {}, and that "
        "the pose's heading is live",
        inputs.commanded->yaw_rate,
        sensors.gear == Gear::turn_in_place ? "brake, what is in its way" : "steering");
  }
  return {};
}

}  // namespace vfnav::hardware
