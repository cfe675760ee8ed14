#include "hardware/tracking_monitor.hpp"

#include "control/decision.hpp"
#include "motion/frames.hpp"

namespace vfnav::hardware {
namespace {

/// The window is kept as so many ranges, so it is at most an eighth longer than it should be.
constexpr int window_slices = 8;

/// s for the actuators to go from one limit to the other, and come within 5% of it.
double settling_time(const WheeledVehicle& vehicle) {
  const Response& response = vehicle.response;
  const Limits& limits = vehicle.limits;
  const double lock = vehicle.wheelbase
                          ? motion::Bicycle{*vehicle.wheelbase}.steering(limits.max_curvature)
                          : limits.max_curvature;
  return response.delay +
         std::max(3 * response.speed_lag + std::max(limits.max_speed, limits.max_reverse_speed) /
                                               response.max_acceleration,
                  3 * response.steering_lag + 2 * lock / response.max_steering_rate);
}

}  // namespace

Reason wrong_steering(const Inputs& inputs) {
  return Reason::format(
      "the chassis does not obey: it steers at {:.1f}°, though asked for {:.1f}°; check that the "
      "steering works, and its sign and scale",
      inputs.steering->value / degree, inputs.commanded->steering / degree);
}

TrackingMonitor::TrackingMonitor(const WheeledVehicle& vehicle)
    : vehicle_(vehicle), slices_(window_slices + 1) {
  constexpr double unstated = 2;  // s, for a response that has not been measured yet
  window_ = unstated + settling_time(vehicle) + vehicle.pose_latency;
}

Reason TrackingMonitor::check(const SensorState& sensors) {
  const Inputs& inputs = sensors.inputs;
  if (!inputs.commanded) return {};
  const CommandRange commanded = add_command(*inputs.commanded, sensors.now);
  if (std::exchange(gear_, sensors.gear) != gear_) {
    segment_.reset();
    spin_ = {.time = sensors.now, .heading = sensors.tracker.uncorrected().heading};
  }
  if (gear_ == Gear::turn_in_place) {
    if (Reason reason = check_turn_in_place(sensors); !reason.empty()) return reason;
  }
  if (sensors.now < *began_ + window_) return {};

  const double fastest =
      std::max(0.0, gear_ == Gear::reverse ? -commanded.speed.low : commanded.speed.high);
  if (speed_error_.persists(sensors.speed_in_gear() - speed_overshoot * fastest, speed_margin,
                            sensors.now)) {
    return Reason::format(
        "the chassis does not obey: it keeps {:.2f} m/s, though asked for at most {:.2f} m/s{}",
        sensors.speed_in_gear(), fastest, gear_ == Gear::reverse ? ", in reverse" : "");
  }
  if (gear_ == Gear::turn_in_place) return {};
  // Some cannot turn their wheels while they stand.
  const bool steers = inputs.steering && std::abs(sensors.speed) > control::rest_speed;
  const double error =
      steers ? commanded.curvature.distance_to(vehicle_.curvature_of(inputs.steering->value)) : 0;
  if (steering_error_.persists(error, vehicle_.curvature_tolerance(), sensors.now)) {
    return wrong_steering(inputs);
  }
  return check_turn(sensors.tracker, commanded.curvature);
}

bool TrackingMonitor::PersistentError::persists(double size, double allowed, double now) {
  constexpr double patience = 1;   // s; longer than a bump or a burst of bad readings
  constexpr double closing = 0.9;  // an error that shrinks by a tenth in that time is being closed
  if (size <= allowed) {
    *this = {};
  } else if (since == unlimited || size < closing * size_then) {
    *this = {now, size};
  }
  return now > since + patience;
}

/// Gives the range of the commands in the window.
TrackingMonitor::CommandRange TrackingMonitor::add_command(const Inputs::Commanded& commanded,
                                                           double now) {
  if (!began_) began_ = now;
  const auto present = static_cast<std::int64_t>((now - *began_) / window_ * window_slices);
  for (; slices_begun_ <= present; ++slices_begun_) slices_.push_back({});
  const double curvature = vehicle_.curvature_of(commanded.steering);
  slices_.back().speed.include({commanded.speed, commanded.speed});
  slices_.back().curvature.include({curvature, curvature});

  CommandRange all;
  for (const CommandRange& slice : slices_) {
    all.speed.include(slice.speed);
    all.curvature.include(slice.curvature);
  }
  return all;
}

/// A robot that turns the wrong way, or does not stop turning, would never reach its heading. The
/// measured turn trails the commanded one, so it must lie among the values that this has had.
Reason TrackingMonitor::check_turn_in_place(const SensorState& sensors) {
  constexpr double gain_error = 1.5;      // as from a wrong track in the robot's driver
  constexpr double margin = 30 * degree;  // twice the default for a jump of the heading
  const double heading = sensors.tracker.uncorrected().heading;
  spin_.measured += wrap_angle(heading - std::exchange(spin_.heading, heading));
  spin_.commanded +=
      sensors.inputs.commanded->yaw_rate * (sensors.now - std::exchange(spin_.time, sensors.now));
  spin_.expected.include({gain_error * spin_.commanded, gain_error * spin_.commanded});
  if (spin_.expected.distance_to(spin_.measured) <= margin) return {};
  return Reason::format(
      "the chassis does not obey: it has turned in place by {:.0f}°, though asked for {:.0f}°; "
      "check the sign and scale of its yaw rate",
      spin_.measured / degree, spin_.commanded / degree);
}

/// For a chassis that reports no steering, or reports it with the same wrong sign as it takes it.
Reason TrackingMonitor::check_turn(const PoseTracker& tracker, const Interval& commanded) {
  const double time = tracker.measured_at();
  if (segment_) segment_->commanded.include(commanded);
  if (std::exchange(last_pose_time_, time) == time) return {};
  const Pose pose = tracker.uncorrected();
  const Pose step = motion::compose(motion::inverse(std::exchange(last_pose_, pose)), pose);
  const Segment next{.began = time, .commanded = commanded};
  if (!segment_) {
    segment_ = next;
    return {};
  }
  segment_->distance += step.position.x;
  segment_->turn += wrap_angle(step.heading);

  const double allowed = 1.5 * vehicle_.curvature_tolerance();  // 1/m; more, because tyres slip
  constexpr double least_time = 1;              // s, so that the poses' timing errors are small
  constexpr double beyond_noise = 15 * degree;  // the error in heading that `allowed` must make
  if (time < segment_->began + least_time || std::abs(segment_->distance) * allowed < beyond_noise)
    return {};
  const Segment segment = *std::exchange(segment_, next);
  const double curvature = segment.turn / segment.distance;
  if (segment.commanded.distance_to(curvature) <= allowed) return {};
  return Reason::format(
      "the chassis does not obey: it turns at {:.2f} rad/m, though asked for {:.2f} to {:.2f}; "
      "check that the steering works, and its sign and scale",
      curvature, segment.commanded.low, segment.commanded.high);
}

}  // namespace vfnav::hardware
