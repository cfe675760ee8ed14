#include "sim/simulator.hpp"

namespace vfnav::sim {

Simulator::Simulator(const scenario::Scenario& scenario)
    : faults_(&scenario.sim.pose),
      has_air_data_(scenario.platform().drifts_with_wind),
      dynamics_(Dynamics::of(scenario, scenario.rate)),
      truth_(dynamics_.motion()),
      altitude_(scenario.start_altitude),
      pose_error_(*faults_, scenario.seed) {
  truth_.altitude = altitude_.value_or(0);
  if (faults_->rate || faults_->latency > 0) {
    poses_.set_capacity(static_cast<std::size_t>(faults_->latency * scenario.rate) + 4);
  }
}

void Simulator::advance_to(double time) {
  dynamics_.advance_to(time);
  const metrics::Motion now = dynamics_.motion();
  truth_ = {{}, now.speed, now.ground_speed, now.yaw_rate, altitude_.value_or(0)};
  motion::copy_members(now.pose, truth_.pose);
}

void Simulator::write(const control::Decision& decision) {
  dynamics_.command(decision.actuation);
  if (decision.altitude) altitude_ = decision.altitude;
}

control::Observation Simulator::read(double time) {
  control::Observation seen = poses_.capacity() == 0 ? measure(time) : newest_arrived(time);
  sensed_ = seen;
  return seen;  // not the copy, for which the tick would have to wait
}

control::Observation Simulator::measure(double time) {
  control::Observation seen{.time = time,
                            .pose = pose_error_.measure(truth_.pose, time),
                            .pose_time = time,
                            .speed = dynamics_.measured_speed(),
                            .altitude = altitude_};
  if (has_air_data_) {
    seen.ground_speed = truth_.ground_speed;
    seen.nose_heading =
        dynamics_.nose_heading() + faults_->heading_offset + pose_error_.heading_noise();
  } else if (faults_->heading_offset != 0) {
    seen.pose.heading = wrap_angle(seen.pose.heading + faults_->heading_offset);
  }
  return seen;
}

/// A pose is measured at the first tick at which it is due. The very first one arrives at once.
control::Observation Simulator::newest_arrived(double time) {
  const double now = time + 1e-9;  // so that rounding makes nothing a tick late
  if (now >= next_pose_) {
    poses_.push_back(measure(time));
    if (const auto& rate = faults_->rate) next_pose_ = (std::floor(now * *rate) + 1) / *rate;
  }
  while (poses_.size() > 1 && poses_[1].pose_time + faults_->latency <= now) poses_.pop_front();
  control::Observation seen = poses_.front();
  seen.time = time;
  seen.speed = dynamics_.measured_speed();
  seen.altitude = altitude_;
  return seen;
}

}  // namespace vfnav::sim
