#include "control/guards/obstacle_guard.hpp"

#include <algorithm>
#include <array>

#include "control/mission/stopping_profile.hpp"
#include "motion/actuator.hpp"
#include "motion/arc.hpp"

namespace vfnav::control {
namespace {

// What is left between the body and the obstacle, for pose noise. It grows with the speed, so that
// a vehicle can still park closely at a crawl.
constexpr double least_stand_off = 0.01;  // m, at rest
constexpr double full_stand_off = 0.02;   // m
constexpr double crawling_speed = 0.3;    // m/s, from which the full stand-off is kept

constexpr double spread = 0.04;          // m more per m ahead: a heading error of a little over 2°
constexpr double unstated_delay = 0.1;   // s, for the pose's age and the link
constexpr double creeping_speed = 0.03;  // m/s; a vehicle held under this is not getting on
constexpr double longest_stand = 1;      // s; shorter ones come of noise, or of steering

double stand_off_at(double speed) {
  return std::lerp(least_stand_off, full_stand_off, std::min(speed / crawling_speed, 1.0));
}

double curvature_rate_of(const VehicleModel& vehicle) {
  if (vehicle.response.max_steering_rate == unlimited) return unlimited;
  const Command tightest{vehicle.limits.max_speed, vehicle.limits.max_curvature};
  return vehicle.response.max_steering_rate * tightest.curvature /
         std::abs(vehicle.plugin->actuation(tightest, {}).steering);
}

}  // namespace

void ObstacleGuard::Rollout::advance(double length, double end_curvature) {
  const bool spins = spin_radius > 0;
  const motion::Arc arc(direction * length *
                        (spins ? 1 / spin_radius : (curvature + end_curvature) / 2));
  if (!spins) position = position + arc.chord(forward, direction * length);
  forward = arc.end_direction(forward);
  curvature = end_curvature;
}

ObstacleGuard::ObstacleGuard(Settings settings)
    : settings_(std::move(settings)),
      moving_(settings_.body, settings_.obstacle_speed, settings_.vehicle),
      dead_time_(settings_.period + settings_.vehicle.response.delay +
                 settings_.vehicle.response.speed_lag + unstated_delay),
      deceleration_(braking_deceleration(settings_.vehicle)),
      slowing_time_(2 * (settings_.period + settings_.vehicle.response.delay + unstated_delay)),
      curvature_rate_(curvature_rate_of(settings_.vehicle)) {}

Command ObstacleGuard::restrain(const Command& asked, double previous, const State& state,
                                const map::Snapshot& obstacles) {
  obstacles_ = &obstacles;
  curvature_ = steered(curvature_, previous, settings_.period);
  follow_start(state.pose);
  if (!settings_.can_stop) {
    has_moved_ = true;
    blocked_ = !can_turn_away(state);
    return asked;
  }
  Command held = asked;
  const Allowance drive = restrain_drive(held, previous, state);
  const Allowance spin = restrain_spin(held, state);
  const Response& response = settings_.vehicle.response;
  spin_rate_ = motion::rate_limited_lag(spin_rate_, held.spin_rate, response.speed_lag,
                                        deceleration_ * settings_.vehicle.limits.max_curvature,
                                        settings_.period);
  speed_ = held.speed;
  has_moved_ = has_moved_ || held.speed != 0;
  standing_ = drive.stands || spin.stands ? standing_ + settings_.period : 0;
  if (drive.stands || spin.stands) hindrance_ = (drive.stands ? drive : spin).hindrance;
  blocked_ = standing_ > longest_stand ||
             (drive.held_back && drive.speed < settings_.vehicle.limits.min_speed);
  return held;
}

bool ObstacleGuard::holds() const { return standing_ > longest_stand / 4; }

std::string_view ObstacleGuard::hindrance() const {
  constexpr std::array clauses{
      "an obstacle blocks the vehicle",
      "the path leads into unknown space, which neither the map nor the lidar has shown; check "
      "lidar.field_of_view and lidar.mount",
      "a moving obstacle is too close"};
  return clauses.at(static_cast<std::size_t>(hindrance_));
}

/// `speed` is the present one and `asked` the commanded one, both in the rollout's direction.
ObstacleGuard::Allowance ObstacleGuard::allow(const Rollout& here, double target, double speed,
                                              double asked) const {
  const double braking = braking_distance(here, speed);
  const double wanted = braking + slowing_time_ * asked;
  Allowance room{asked, free_distance(here, target, speed, wanted), braking};
  if (settings_.has_lidar && wanted > 0) shorten_by_lidar(room, here, target, speed);
  const double ahead = room.ahead;
  if (ahead >= wanted) return room;

  double allowed = std::max(0.0, ahead - braking) / slowing_time_;
  // A command within the dead band would leave the vehicle standing, however much room there is.
  const double slowest = std::min(asked, leverage(here) * slowest_moving_speed(settings_.vehicle));
  if (allowed < slowest)
    allowed = ahead > std::max(braking, braking_distance(here, slowest)) ? slowest : 0;
  return {.speed = allowed,
          .ahead = ahead,
          .braking = braking,
          .held_back = true,
          .stands = asked > 0 && std::max(allowed, speed) < creeping_speed,
          .hindrance = room.hindrance};
}

/// Ends `room` where the body would enter space that is not known, or come near anything that
/// moves.
void ObstacleGuard::shorten_by_lidar(Allowance& room, Rollout rollout, double target,
                                     double speed) const {
  constexpr int most_strides = 40;  // bounds the tick
  const std::span<const Vec2> moving = obstacles_->moving();
  const double most = room.ahead;
  const double stride = std::max(most / most_strides, settings_.body.clearance / 8);
  const MovingObstacles::Place start{rollout.position, rollout.forward};
  for (double length = 0; length < most;) {
    const double step = std::min(stride, most - length);
    rollout.advance(step, steered_over(rollout, target, speed, length, step));
    const bool unseen = obstacles_->covers_unseen({rollout.position, angle_of(rollout.forward)});
    if (unseen || moving_.is_approached(moving, start, {rollout.position, rollout.forward})) {
      room.ahead = length;
      room.hindrance = unseen ? Hindrance::unseen_space : Hindrance::moving_obstacle;
      break;
    }
    length += step;
  }
  if (rollout.spin_radius > 0) return;
  if (const double yield = moving_.room_to_yield(moving, start, rollout.direction, target, speed);
      yield < room.ahead) {
    room.ahead = yield;
    room.hindrance = Hindrance::moving_obstacle;
  }
}

/// The curvature after `stride` m more, for a rollout that has braked from `speed` for `length` m.
double ObstacleGuard::steered_over(const Rollout& rollout, double target, double speed,
                                   double length, double stride) const {
  const double braking = braking_distance(rollout, speed);
  const double pace = length < braking ? speed * std::sqrt(1 - length / braking) : 0;
  return steered(rollout.curvature, target, stride / (pace + creeping_speed));
}

/// A vehicle that still rolls the other way is only braked by the command.
ObstacleGuard::Allowance ObstacleGuard::restrain_drive(Command& command, double previous,
                                                       const State& state) const {
  const double direction = (command.speed != 0 ? command.speed : state.speed) < 0 ? -1 : 1;
  const Rollout here{state.pose.position, state.forward, curvature_, direction};
  const double speed = std::max(0.0, direction * state.speed);
  Allowance room = allow(here, command.curvature, speed, std::abs(command.speed));
  if (!room.held_back) return room;

  // A turn swings the body's side over space that a lidar at its front may never have seen. Driving
  // straight on leaves that space behind.
  if (const double crawl = std::min(crawling_speed, std::abs(command.speed));
      room.hindrance == Hindrance::unseen_space && room.speed < crawl && command.curvature != 0) {
    if (const Allowance straight = allow(here, 0, speed, crawl); straight.speed > 2 * room.speed) {
      room = straight;
      command.curvature = 0;
    }
  }
  double ahead = room.ahead;  // with the steering that is sent
  if (ahead < room.braking && speed >= creeping_speed && room.hindrance == Hindrance::obstacle) {
    Allowance held{.ahead = free_distance(here, previous, speed, room.braking)};
    if (held.ahead > ahead) {
      command.curvature = previous;
      if (settings_.has_lidar) shorten_by_lidar(held, here, previous, speed);
      ahead = held.ahead;
    }
  }
  // Each scan changes the room in one step. While there is room to, the speed follows smoothly.
  const Response& response = settings_.vehicle.response;
  const double needed = speed * (response.delay + response.speed_lag + speed / (2 * deceleration_));
  if (settings_.has_lidar && ahead > needed) {
    const double eased = direction * speed_ - deceleration_ * settings_.period;
    if (eased > slowest_moving_speed(settings_.vehicle))
      room.speed = std::max(room.speed, std::min(eased, std::abs(command.speed)));
  }
  command.speed = direction * room.speed + 0.0;  // never a negative zero
  return room;
}

/// A disc that turns in place comes no closer to anything.
ObstacleGuard::Allowance ObstacleGuard::restrain_spin(Command& command, const State& state) const {
  const map::Body& body = settings_.body;
  if (command.spin_rate == 0 || body.is_disc()) return {};
  const double direction = std::copysign(1.0, command.spin_rate);
  const Allowance room = allow({state.pose.position, state.forward, 0, direction, body.clearance},
                               0, body.clearance * std::max(0.0, direction * spin_rate_),
                               body.clearance * std::abs(command.spin_rate));
  if (room.held_back) command.spin_rate = direction * room.speed / body.clearance + 0.0;
  return room;
}

/// A vehicle that begins just inside its clearance is guarded as a smaller disc, which just fits,
/// until it has left.
void ObstacleGuard::follow_start(const Pose& pose) {
  if (has_moved_ && waived_ == 0) return;
  const map::Body& body = settings_.body;
  const double distance =
      obstacles_->vehicle_distance(pose, body.touching_distance() + 2 * full_stand_off);
  if (distance > body.touching_distance() + full_stand_off) {
    waived_ = 0;
  } else if (!has_moved_ && body.is_just_inside(distance)) {
    waived_ = body.clearance - distance + least_stand_off / 2;
  }
}

/// The rollout's speed over that of the wheels, which turn in place at a radius of 1 / κ̄.
double ObstacleGuard::leverage(const Rollout& rollout) const {
  return rollout.spin_radius > 0 ? rollout.spin_radius * settings_.vehicle.limits.max_curvature : 1;
}

double ObstacleGuard::braking_distance(const Rollout& rollout, double speed) const {
  return speed * (dead_time_ + speed / (2 * deceleration_ * leverage(rollout)));
}

/// The delay is taken for more lag.
double ObstacleGuard::steered(double curvature, double target, double time) const {
  const Response& response = settings_.vehicle.response;
  return motion::rate_limited_lag(curvature, target, response.delay + response.steering_lag,
                                  curvature_rate_, time);
}

/// m between the body and the nearest obstacle. It is exact wherever it is under `needed`. Beyond
/// that a quick bound will do, and a gap of more than `useful` is worth no search.
double ObstacleGuard::gap_at(const Rollout& rollout, double needed, double useful) const {
  const map::Snapshot& obstacles = *obstacles_;
  const map::Body& body = settings_.body;
  const double radius = body.clearance - waived_;
  if (body.is_disc())
    return obstacles.vehicle_distance({rollout.position}, radius + needed) - radius;
  const double enough = needed + std::min(useful, radius);
  const double around_the_disc = obstacles.distance(rollout.position) - radius;
  if (around_the_disc >= enough) return around_the_disc;
  return obstacles.vehicle_distance({rollout.position, angle_of(rollout.forward)}, enough);
}

/// How far the body can go, up to `most`, as it brakes from `speed` and steers to `target`. Each
/// stride is a distance that is known to be free. A body that is already within the stand-off may
/// go on for as long as it comes no closer.
double ObstacleGuard::free_distance(Rollout rollout, double target, double speed,
                                    double most) const {
  constexpr int most_strides = 400;  // bounds the tick; what lies beyond counts as blocked
  constexpr double no_closer = 0.9;  // of the first gap; the rest lets a small heading error pass
  const map::Body& body = settings_.body;
  const double radius = 1 / settings_.vehicle.limits.max_curvature;
  const double stand_off = settings_.can_stop ? stand_off_at(speed) : full_stand_off;
  // The most that the room can shrink by in a metre. In a turn, corners move faster than the pose.
  const double swing = std::max(std::abs(rollout.curvature), std::abs(target)) * body.clearance;
  const double closing = 1 + spread + (body.is_disc() ? 0 : swing);
  const double first_gap = gap_at(rollout, stand_off, closing * most);
  const bool leaving = first_gap > 0 && first_gap < stand_off;
  double length = 0;
  double checked = 0;  // the length at the last place that had its margin
  for (int count = 0; count < most_strides; ++count) {
    const double margin =
        leaving ? std::max(no_closer * first_gap, spread * length) : stand_off + spread * length;
    const double gap =
        count == 0 ? first_gap : gap_at(rollout, margin, closing * std::max(0.0, most - length));
    if (gap < margin) break;
    checked = length;
    double stride = (gap - margin + (leaving ? first_gap : stand_off) / 2) / closing;
    if (length + stride >= most && (!leaving || count > 0)) return most;
    if (std::abs(target - rollout.curvature) * radius > 0.01)
      stride = std::min(stride, radius / 10);
    rollout.advance(stride, steered_over(rollout, target, speed, length, stride));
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
