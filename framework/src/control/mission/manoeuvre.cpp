#include "control/mission/manoeuvre.hpp"

#include <algorithm>
#include <utility>

#include "control/mission/stopping_profile.hpp"

namespace vfnav::control {
namespace {

constexpr double creep_speed = 0.04;      // m/s; a lag that is 0.1 s off then costs 4 mm
constexpr double creep_time = 1;          // s before a cusp in which no law may go slower
constexpr double end_reached = 1e-5;      // m
constexpr double harmless_offset = 0.01;  // m from a segment's start, which the law makes good
constexpr double sigmas = 3;              // of the estimate, for an error to be beyond doubt

/// The gear that the last command asked for, or else the one that the vehicle still rolls in.
std::optional<Gear> gear_of_motion(const Estimate& estimate, const Command& sent) {
  if (sent.spin_rate != 0) return Gear::turn_in_place;
  for (const double speed : {estimate.now.speed, sent.speed, estimate.ahead.speed}) {
    if (std::abs(speed) >= rest_speed) return speed > 0 ? Gear::forward : Gear::reverse;
  }
  return std::nullopt;
}

}  // namespace

Manoeuvre::Manoeuvre(VehicleModel vehicle, double period)
    : vehicle_(std::move(vehicle)), period_(period), turn_(vehicle_, period) {}

void Manoeuvre::adopt(std::span<const PathSegment> segments, const State& start,
                      const Estimate& estimate, const Command& sent) {
  const std::optional<Gear> moving = gear_of_motion(estimate, sent);
  // A vehicle that cannot reverse and is pushed backward is no concern of this class.
  if (moving && (moving != Gear::reverse || vehicle_.limits.max_reverse_speed > 0)) gear_ = *moving;
  if (!active()) stop_commanded_for_ = moving ? 0 : unlimited;
  segments_ = segments;
  planned_start_ = start.pose.position;
  planned_in_motion_ = std::abs(start.speed) >= rest_speed;
  index_ = 0;
  corrections_ = 0;
  spare_ = unlimited;
  if (segments.empty() && gear_ == Gear::forward) {
    stage_ = Stage::inactive;
  } else if (!segments.empty() && sent.spin_rate * segments.front().turn > 0) {
    turn_.begin(estimate.now.pose.heading, segments.front().end.heading, segments.front().turn);
    stage_ = Stage::turning;
  } else {
    const bool carries_on =
        !segments.empty() && moving == segments.front().gear && moving != Gear::turn_in_place;
    stage_ = carries_on ? Stage::driving : Stage::braking;
  }
}

bool Manoeuvre::update(double time, const Estimate& estimate, const Command& sent) {
  turn_.update(sent.spin_rate, estimate.now.pose.heading);
  slowest_speed_ = estimate.slowest_speed;
  stop_commanded_for_ = sent.speed == 0 && sent.spin_rate == 0 ? stop_commanded_for_ + period_ : 0;
  if (stage_ == Stage::steering && time >= steered_at_) {
    stage_ = Stage::driving;
    departure_time_ = time;
  }
  const bool waits_for_rest = stage_ == Stage::braking || stage_ == Stage::stopping;
  if (!waits_for_rest || !has_stopped(estimate)) return false;

  if (stage_ == Stage::stopping) {
    if (correct_stop(estimate)) return false;
    if (on_last_segment()) {
      stage_ = Stage::finished;
      return false;
    }
    ++index_;
  } else if (planned_in_motion_ &&
             norm(estimate.now.pose.position - planned_start_) > harmless_offset) {
    stage_ = Stage::awaiting_plan;
    return false;
  } else if (segments_.empty()) {
    stage_ = Stage::inactive;
    gear_ = Gear::forward;
    return false;
  }
  begin_segment(time, estimate, sent);
  return true;
}

/// It stands still, and no command is on its way that would move it again.
bool Manoeuvre::has_stopped(const Estimate& estimate) const {
  return stop_commanded_for_ > vehicle_.response.delay && turn_.at_rest() &&
         std::abs(estimate.now.speed) < rest_speed && std::abs(estimate.ahead.speed) < rest_speed;
}

void Manoeuvre::begin_segment(double time, const Estimate& estimate, const Command& sent) {
  const PathSegment& next = segment();
  gear_ = next.gear;
  corrections_ = 0;
  spare_ = unlimited;
  departure_time_ = time;
  if (gear_ == Gear::turn_in_place) {
    turn_.begin(estimate.now.pose.heading, next.end.heading, next.turn);
    stage_ = Stage::turning;
    return;
  }
  steered_at_ = time + steering_time(sent.curvature, next.start_curvature);
  stage_ = steered_at_ > time ? Stage::steering : Stage::driving;
}

/// True if the vehicle rests so far from the segment's end that it moves once more.
bool Manoeuvre::correct_stop(const Estimate& estimate) {
  constexpr int most_corrections = 3;
  constexpr double harmless_angle = 0.2 * degree;
  if (corrections_ == most_corrections) return false;
  const Pose& pose = estimate.now.pose;
  if (gear_ == Gear::turn_in_place) {
    const double error = wrap_angle(segment().end.heading - pose.heading);
    const double accepted = std::max(harmless_angle, turn_.resolution());
    if (std::abs(error) <= accepted + sigmas * estimate.uncertainty.heading) return false;
    turn_.correct(pose.heading);
    stage_ = Stage::turning;
  } else {
    const double accepted = harmless_offset + sigmas * estimate.uncertainty.position;
    if (distance_to_end(pose.position) <= accepted) return false;
    spare_ = unlimited;
    stage_ = Stage::driving;
  }
  ++corrections_;
  return true;
}

/// s until the steering has all but reached the curvature `to`: after three lags, 5% is left.
double Manoeuvre::steering_time(double from, double to) const {
  constexpr double negligible = 0.02;  // of max_curvature
  if (std::abs(to - from) <= negligible * vehicle_.limits.max_curvature) return 0;
  const auto steering = [&](double curvature) {
    return vehicle_.plugin->actuation({rest_speed, curvature}, {}).steering;
  };
  const Response& response = vehicle_.response;
  return response.delay + 3 * response.steering_lag +
         std::abs(steering(to) - steering(from)) / response.max_steering_rate;
}

Command Manoeuvre::command(const Estimate& estimate, const Command& sent) {
  if (stage_ == Stage::steering) return {0, segment().start_curvature};
  if (stage_ != Stage::turning) return braked(sent);
  const double spin_rate = turn_.command(estimate.now.pose.heading);
  if (spin_rate == 0) stage_ = Stage::stopping;
  // The curvature does nothing meanwhile, so it may already be that of the next segment.
  return {0, on_last_segment() ? 0 : segments_[index_ + 1].start_curvature, spin_rate};
}

Command Manoeuvre::braked(const Command& sent) const {
  // Within the dead band there is nothing to ramp down, and a VESC would raise the command again.
  const double step = std::abs(sent.speed) <= slowest_speed_
                          ? unlimited
                          : vehicle_.limits.max_acceleration * period_;
  return {sent.speed - std::clamp(sent.speed, -step, step), sent.curvature,
          turn_.braking_command(sent.spin_rate)};
}

void Manoeuvre::note_position(const Estimate& travel, double distance_to_go) {
  // The predicted pose reaches the end before the vehicle does, and a field counts no further.
  const Vec2 position = travel.now.pose.position;
  const double distance = distance_to_go > end_reached
                              ? distance_to_go + norm(travel.ahead.pose.position - position)
                              : distance_to_end(position);
  if (std::exchange(spare_, distance - travel.coast) == unlimited)
    braking_ = braking_for(travel.ahead.speed);
  // Under a dead band, the shortest step is one tick at its speed.
  const double shortest_step = slowest_speed_ * period_;
  if (before_cusp() && spare_ <= end_reached + shortest_step / 2) stage_ = Stage::stopping;
}

/// A plan that is made at speed leaves room to brake, and often more than the law needs. The
/// vehicle brakes evenly over all of it. If it waited, each new plan would move the stop farther
/// on.
double Manoeuvre::braking_for(double speed) const {
  const double most = planned_acceleration(vehicle_);
  const double even = spare_ > 0 ? speed * speed / (2 * spare_) : unlimited;
  return even > gentle_acceleration(vehicle_) / 2 ? std::min(even, most) : most;
}

double Manoeuvre::speed_toward_cusp(double speed) const {
  if (spare_ < creep_time * creep_speed) speed = std::max(speed, creep_speed);
  return std::min(speed, speed_to_stop_within(spare_, braking_, period_));
}

/// m along the direction of travel at the segment's end; negative beyond it.
double Manoeuvre::distance_to_end(Vec2 position) const {
  const Pose& end = segment().end;
  return (in_reverse() ? -1 : 1) * dot(end.position - position, unit_vector(end.heading));
}

/// At a cusp any heading will do: a law that drove on to improve it would leave the planned space.
Goal Manoeuvre::goal(const Goal& last) const {
  const Goal cusp{.pose = segment().end, .tolerance = {.heading = pi}, .max_speed = last.max_speed};
  const Goal& goal = on_last_segment() ? last : cusp;
  return in_reverse() ? turned_around(goal) : goal;
}

PlanPart Manoeuvre::part() const {
  if (stage_ == Stage::inactive) return PlanPart::last_segment;
  if (stage_ == Stage::finished) return PlanPart::end;
  if (gear_ == Gear::turn_in_place && stage_ != Stage::awaiting_plan)
    return PlanPart::turn_in_place;
  if (stage_ != Stage::driving || !on_last_segment()) return PlanPart::earlier_segment;
  return spare_ <= end_reached ? PlanPart::end : PlanPart::last_segment;
}

}  // namespace vfnav::control
