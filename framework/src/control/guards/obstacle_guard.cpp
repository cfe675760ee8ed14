#include "control/guards/obstacle_guard.hpp"

#include <algorithm>
#include <array>

#include "map/obstacle_map.hpp"
#include "motion/actuator.hpp"
#include "motion/arc.hpp"

namespace vfnav::control {
namespace {

constexpr double stand_off = 0.02;      // m left between the disc and the obstacle, for pose noise
constexpr double spread = 0.04;         // m more per m ahead: a heading error of a little over 2°
constexpr double unstated_delay = 0.1;  // s, for the pose's age and the link
constexpr double unstated_deceleration = 2;  // m/s², where none is stated; any brake gives this
constexpr double creeping_speed = 0.03;      // m/s; a vehicle held under this is not getting on
constexpr double longest_stand = 1;          // s; shorter ones come of noise, or of steering

double deceleration_of(const VehicleModel& vehicle) {
  const double stated =
      std::min(vehicle.response.max_acceleration, vehicle.limits.max_acceleration);
  return stated == unlimited ? unstated_deceleration : stated;
}

double curvature_rate_of(const VehicleModel& vehicle) {
  if (vehicle.response.max_steering_rate == unlimited) return unlimited;
  const Command tightest{vehicle.limits.max_speed, vehicle.limits.max_curvature};
  return vehicle.response.max_steering_rate * tightest.curvature /
         std::abs(vehicle.plugin->actuation(tightest, {}).steering);
}

}  // namespace

void ObstacleGuard::Rollout::advance(double length, double end_curvature) {
  const motion::Arc arc(length * (curvature + end_curvature) / 2);
  position = position + arc.chord(forward, length);
  forward = arc.end_direction(forward);
  curvature = end_curvature;
}

ObstacleGuard::ObstacleGuard(Settings settings)
    : settings_(std::move(settings)),
      dead_time_(settings_.period + settings_.vehicle.response.delay +
                 settings_.vehicle.response.speed_lag + unstated_delay),
      deceleration_(deceleration_of(settings_.vehicle)),
      slowing_time_(2 * (settings_.period + settings_.vehicle.response.delay + unstated_delay)),
      curvature_rate_(curvature_rate_of(settings_.vehicle)) {}

Command ObstacleGuard::restrain(const Command& asked, double previous, const State& state) {
  curvature_ = steered(curvature_, previous, settings_.period);
  if (!settings_.can_stop) {
    blocked_ = !can_turn_away(state);
    return asked;
  }
  const Rollout here{state.pose.position, state.forward, curvature_};
  const double speed = std::abs(state.speed);
  const double braking = braking_distance(speed);
  const double wanted = braking + slowing_time_ * asked.speed;
  const double ahead = free_distance(here, asked.curvature, speed, wanted);
  const double allowed = std::max(0.0, ahead - braking) / slowing_time_;
  const bool held_back = ahead < wanted;
  const bool stands = held_back && std::max(allowed, speed) < creeping_speed;
  standing_ = stands ? standing_ + settings_.period : 0;
  blocked_ =
      standing_ > longest_stand || (held_back && allowed < settings_.vehicle.limits.min_speed);
  if (!held_back) return asked;

  const bool swerves_into_it = ahead < braking && speed >= creeping_speed &&
                               free_distance(here, previous, speed, braking) > ahead;
  return {allowed, swerves_into_it ? previous : asked.curvature};
}

double ObstacleGuard::braking_distance(double speed) const {
  return speed * (dead_time_ + speed / (2 * deceleration_));
}

/// The delay is taken for more lag.
double ObstacleGuard::steered(double curvature, double target, double time) const {
  const Response& response = settings_.vehicle.response;
  return motion::rate_limited_lag(curvature, target, response.delay + response.steering_lag,
                                  curvature_rate_, time);
}

/// m between the disc and the nearest obstacle. It is exact wherever it is under `needed`; a map's
/// quick bound alone may be a whole cell too small.
double ObstacleGuard::gap_at(Vec2 position, double needed) const {
  const map::ObstacleMap& obstacles = *settings_.obstacles;
  const double at_least = obstacles.distance(position) - obstacles.clearance();
  return at_least >= needed ? at_least : obstacles.exact_distance(position) - obstacles.clearance();
}

/// How far the disc can go, up to `most`, as it brakes from `speed` and steers to `target`. Each
/// stride is a distance that is known to be free. A disc that is already within the stand-off may
/// go on for as long as it comes no closer.
double ObstacleGuard::free_distance(Rollout rollout, double target, double speed,
                                    double most) const {
  constexpr int most_strides = 400;  // bounds the tick; what lies beyond counts as blocked
  constexpr double no_closer = 0.9;  // of the first gap; the rest lets a small heading error pass
  const double radius = 1 / settings_.vehicle.limits.max_curvature;
  const double braking = braking_distance(speed);
  const double first_gap = gap_at(rollout.position, stand_off);
  const bool leaving = first_gap > 0 && first_gap < stand_off;
  double length = 0;
  double checked = 0;  // the length at the last place that had its margin
  for (int count = 0; count < most_strides; ++count) {
    const double margin =
        leaving ? std::max(no_closer * first_gap, spread * length) : stand_off + spread * length;
    const double gap = count == 0 ? first_gap : gap_at(rollout.position, margin);
    if (gap < margin) break;
    checked = length;
    double stride = (gap - margin + (leaving ? first_gap : stand_off) / 2) / (1 + spread);
    if (length + stride >= most && (!leaving || count > 0)) return most;
    if (std::abs(target - rollout.curvature) * radius > 0.01)
      stride = std::min(stride, radius / 10);
    const double pace = length < braking ? speed * std::sqrt(1 - length / braking) : 0;
    rollout.advance(stride, steered(rollout.curvature, target, stride / (pace + creeping_speed)));
    length += stride;
  }
  return leaving ? checked : length;
}

/// An aircraft's way out is straight on or half a turn to either side, begun once it has rolled.
bool ObstacleGuard::can_turn_away(const State& state) const {
  const double speed = std::max(state.speed, settings_.vehicle.limits.min_speed);
  const double over_ground = speed + norm(state.wind);
  const double tightest = settings_.vehicle.limits.max_curvature * std::pow(speed / over_ground, 2);
  const double lead = over_ground * (dead_time_ + 2 * settings_.vehicle.response.steering_lag);
  Rollout rollout{state.pose.position, state.forward, curvature_};
  if (free_distance(rollout, curvature_, 0, lead) < lead) return false;
  rollout.advance(lead, curvature_);
  return std::ranges::any_of(std::array{0.0, tightest, -tightest}, [&](double curvature) {
    return free_distance({rollout.position, rollout.forward, curvature}, curvature, 0,
                         pi / tightest) == pi / tightest;
  });
}

}  // namespace vfnav::control
