#include "sim/simulator.hpp"

namespace vfnav::sim {

Simulator::Simulator(const scenario::Scenario& scenario)
    : world_(&scenario.sim),
      has_air_data_(scenario.platform().drifts_with_wind),
      dynamics_(*scenario.vehicle,
                {.response = scenario.sim.response,
                 .steering_bias = scenario.sim.steering_bias,
                 .wind = scenario.sim.wind,
                 .max_rate = scenario.rate},
                scenario.start, scenario.start_speed),
      truth_(dynamics_.motion()),
      altitude_(scenario.start_altitude),
      random_(scenario.seed) {
  truth_.altitude = altitude_.value_or(0);
}

void Simulator::advance_to(double time) {
  dynamics_.advance_to(time);
  truth_ = dynamics_.motion();
  truth_.altitude = altitude_.value_or(0);
}

void Simulator::write(const control::Decision& decision) {
  dynamics_.command(decision.actuation);
  if (decision.altitude) altitude_ = decision.altitude;
}

control::Observation Simulator::read(double time) {
  Pose pose = truth_.pose;
  if (world_->position_noise > 0 || world_->heading_noise > 0) {
    pose.position.x += world_->position_noise * normal_(random_);
    pose.position.y += world_->position_noise * normal_(random_);
    pose.heading = wrap_angle(pose.heading + world_->heading_noise * normal_(random_));
  }
  control::Observation seen{
      .time = time, .pose = pose, .pose_time = time, .speed = truth_.speed, .altitude = altitude_};
  if (has_air_data_) {
    seen.ground_speed = truth_.ground_speed;
    seen.nose_heading = dynamics_.nose_heading();
    if (world_->heading_noise > 0) *seen.nose_heading += world_->heading_noise * normal_(random_);
  }
  return seen;
}

}  // namespace vfnav::sim
