#include "sim/pose_error.hpp"

namespace vfnav::sim {

PoseError::PoseError(const scenario::PoseFaults& faults, std::int64_t seed)
    : faults_(faults),
      noisy_(faults.position_noise > 0 || faults.heading_noise > 0),
      wanders_(faults.position_wander > 0 || faults.heading_wander > 0),
      exact_(!noisy_ && !wanders_ && faults.jump_radius == 0),
      random_(seed) {
  // The sensor has been running for long, so neither error starts from zero.
  if (wanders_) wander(0);
  if (faults_.jump_radius > 0) {
    jump_ = point_in_disc();
    next_jump_ = faults_.jump_period * (1 - uniform_(random_));
  }
}

double PoseError::heading_noise() {
  return faults_.heading_noise > 0 ? faults_.heading_noise * normal_(random_) : 0;
}

Pose PoseError::with_error(Pose pose, double time) {
  if (noisy_) {
    pose.position.x += faults_.position_noise * normal_(random_);
    pose.position.y += faults_.position_noise * normal_(random_);
    pose.heading += faults_.heading_noise * normal_(random_);
  }
  if (wanders_) wander(std::exp((time_ - time) / faults_.wander_time));
  time_ = time;
  while (next_jump_ <= time) jump();
  return {pose.position + wander_.position + jump_, wrap_angle(pose.heading + wander_.heading)};
}

/// The exact step of a first-order Gauss-Markov process, which keeps its standard deviation.
void PoseError::wander(double correlation) {
  const double fresh = std::sqrt(1 - correlation * correlation);
  const auto step = [&](double& error, double sigma) {
    error = correlation * error + fresh * sigma * normal_(random_);
  };
  step(wander_.position.x, faults_.position_wander);
  step(wander_.position.y, faults_.position_wander);
  step(wander_.heading, faults_.heading_wander);
}

/// To any point of the disc that is at least its radius away.
void PoseError::jump() {
  next_jump_ += faults_.jump_period;
  constexpr int most_draws = 1000;
  for (int draw = 0; draw < most_draws; ++draw) {
    const Vec2 next = point_in_disc();
    if (norm(next - jump_) < faults_.jump_radius) continue;
    jump_ = next;
    return;
  }
  // From the very centre, only the rim is far enough.
  jump_ = -faults_.jump_radius * unit_vector(angle_of(jump_));
}

Vec2 PoseError::point_in_disc() {
  const double distance = faults_.jump_radius * std::sqrt(uniform_(random_));
  return distance * unit_vector(2 * pi * uniform_(random_));
}

}  // namespace vfnav::sim
