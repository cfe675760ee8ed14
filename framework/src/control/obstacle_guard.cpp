#include "control/obstacle_guard.hpp"

#include <algorithm>
#include <array>

#include "map/site.hpp"
#include "sim/dynamics.hpp"

namespace vfnav::control {
namespace {

constexpr double stand_off = 0.02;           // m left between the disc and the obstacle
constexpr double spread = 0.04;              // m more per m ahead, for the prediction's errors
constexpr double unstated_delay = 0.1;       // s, for the pose's age and the link
constexpr double unstated_deceleration = 2;  // m/s², where the scenario gives none
constexpr double creeping_speed = 0.03;      // m/s
constexpr double longest_stand = 1;          // s; shorter ones come of noise, or of steering

double deceleration_of(const scenario::Setup& setup) {
  const double stated = std::min(setup.response.max_acceleration, setup.limits.max_acceleration);
  return stated == unlimited ? unstated_deceleration : stated;
}

double curvature_rate_of(const scenario::Setup& setup) {
  if (setup.response.max_steering_rate == unlimited) return unlimited;
  const Command tightest{setup.limits.max_speed, setup.limits.max_curvature};
  return setup.response.max_steering_rate * tightest.curvature /
         std::abs(setup.vehicle->actuation(tightest, {}).steering);
}

}  // namespace

void ObstacleGuard::Ghost::advance(double length, double end_curvature) {
  const double turn = length * (curvature + end_curvature) / 2;
  const Vec2 half = unit_vector(turn / 2);
  const auto rotate = [&](Vec2 vector) { return half.x * vector + half.y * left_of(vector); };
  position = position + (turn == 0 ? length : length * 2 * half.y / turn) * rotate(forward);
  forward = rotate(rotate(forward));
  curvature = end_curvature;
}

ObstacleGuard::ObstacleGuard(const scenario::Setup& setup)
    : setup_(&setup),
      dead_time_(1 / setup.rate + setup.response.delay + setup.response.speed_lag + unstated_delay),
      deceleration_(deceleration_of(setup)),
      easing_time_(2 * (1 / setup.rate + setup.response.delay + unstated_delay)),
      curvature_rate_(curvature_rate_of(setup)) {}

Command ObstacleGuard::restrain(const Command& asked, double previous, const State& state) {
  curvature_ = steered(curvature_, previous, 1 / setup_->rate);
  if (setup_->vehicle_traits.airborne) {
    barred_ = !can_turn_away(state);
    return asked;
  }
  const Ghost here{state.pose.position, state.forward, curvature_};
  const double speed = std::abs(state.speed);
  const double braking = braking_distance(speed);
  const double wanted = braking + easing_time_ * asked.speed;
  const double ahead = room(here, asked.curvature, speed, wanted);
  const double allowed = std::max(0.0, ahead - braking) / easing_time_;
  const bool held_back = ahead < wanted;
  const bool stands = held_back && std::max(allowed, speed) < creeping_speed;
  standing_ = stands ? standing_ + 1 / setup_->rate : 0;
  barred_ = standing_ > longest_stand || (held_back && allowed < setup_->limits.min_speed);
  if (!held_back) return asked;

  const bool swerves_into_it =
      ahead < braking && speed >= creeping_speed && room(here, previous, speed, braking) > ahead;
  return {allowed, swerves_into_it ? previous : asked.curvature};
}

double ObstacleGuard::braking_distance(double speed) const {
  return speed * (dead_time_ + speed / (2 * deceleration_));
}

/// The delay is taken for more lag.
double ObstacleGuard::steered(double curvature, double target, double time) const {
  const Response& response = setup_->response;
  return sim::approach(curvature, target, response.delay + response.steering_lag, curvature_rate_,
                       time);
}

/// How far the disc can go, up to `most`, as it brakes from `speed` and steers to `target`. Each
/// stride is a distance that is known to be free.
double ObstacleGuard::room(Ghost ghost, double target, double speed, double most) const {
  constexpr int most_strides = 400;  // bounds the tick; what lies beyond counts as blocked
  const map::Site& site = *setup_->site;
  const double radius = 1 / setup_->limits.max_curvature;
  const double braking = braking_distance(speed);
  double length = 0;
  for (int count = 0; count < most_strides; ++count) {
    const double gap = site.distance(ghost.position) - site.clearance() - spread * length;
    if (gap < stand_off) break;
    double stride = (gap - stand_off / 2) / (1 + spread);
    if (length + stride >= most) return most;
    if (std::abs(target - ghost.curvature) * radius > 0.01) stride = std::min(stride, radius / 10);
    const double pace = length < braking ? speed * std::sqrt(1 - length / braking) : 0;
    ghost.advance(stride, steered(ghost.curvature, target, stride / (pace + creeping_speed)));
    length += stride;
  }
  return length;
}

/// An aircraft's way out is straight on or half a turn to either side, begun once it has rolled.
bool ObstacleGuard::can_turn_away(const State& state) const {
  const double speed = std::max(state.speed, setup_->limits.min_speed);
  const double over_ground = speed + norm(state.wind);
  const double tightest = setup_->limits.max_curvature * std::pow(speed / over_ground, 2);
  const double lead = over_ground * (dead_time_ + 2 * setup_->response.steering_lag);
  Ghost ghost{state.pose.position, state.forward, curvature_};
  if (room(ghost, curvature_, 0, lead) < lead) return false;
  ghost.advance(lead, curvature_);
  return std::ranges::any_of(std::array{0.0, tightest, -tightest}, [&](double curvature) {
    return room({ghost.position, ghost.forward, curvature}, curvature, 0, pi / tightest) ==
           pi / tightest;
  });
}

}  // namespace vfnav::control
