#include "identify/response_model.hpp"

#include "identify/weight.hpp"
#include "motion/actuator.hpp"
#include "motion/wind_triangle.hpp"

namespace vfnav::identify {
namespace {

/// One actuator under a drive's commands, without the delay.
class Playback {
 public:
  struct Actuator {
    double Actuation::*channel = nullptr;
    double lag = 0;              ///< s
    double slowness = 0;         ///< 1 / its highest rate away from zero,
    double return_slowness = 0;  ///< and towards zero
    double dead_band = 0;
  };

  Playback(const std::vector<Tick>& ticks, const Actuator& actuator, double first)
      : ticks_(&ticks), actuator_(actuator), value_(first) {}

  /// For times that never fall.
  double at(double time) {
    const std::vector<Tick>& ticks = *ticks_;
    for (; index_ + 1 < ticks.size() && ticks[index_ + 1].time < time; ++index_) {
      value_ = within_tick(ticks[index_ + 1].time);
    }
    return time > ticks[index_].time ? within_tick(time) : value_;
  }

 private:
  double within_tick(double time) const {
    const Tick& tick = (*ticks_)[index_];
    const double command = tick.command.*actuator_.channel;
    const double target = std::abs(command) < actuator_.dead_band ? 0 : command;
    const bool returns = (target - value_) * value_ < 0;
    const double rate = 1 / (returns ? actuator_.return_slowness : actuator_.slowness);
    return motion::rate_limited_lag(value_, target, actuator_.lag, rate, time - tick.time);
  }

  const std::vector<Tick>* ticks_;
  Actuator actuator_;
  double value_;  ///< at tick `index_`
  std::size_t index_ = 0;
};

/// rad/s. The steering that is lost depends on the yaw rate in turn, which one secant step solves.
/// Tyres slip outward in either gear, so in reverse an understeering car turns more tightly.
double understeered_yaw_rate(const DrivenVehicle& vehicle, const Actuation& actual,
                             double understeer) {
  const double plain = vehicle.yaw_rate(actual);
  if (understeer == 0 || plain == 0) return plain;
  const double lost = understeer * std::abs(actual.speed) * plain / gravity;
  const double kept = vehicle.yaw_rate({actual.speed, actual.steering - lost}) / plain;
  constexpr double least_damping = 0.1;  // a car that oversteers more than this has spun
  return plain / std::max(2 - kept, least_damping);
}

/// m/s, over the distance driven.
double mean_speed(const std::vector<Tick>& ticks) {
  double sum = 1e-9;
  double squares = 0;
  for (const Tick& tick : ticks) {
    sum += std::abs(tick.speed);
    squares += tick.speed * tick.speed;
  }
  return squares / sum;
}

/// The turn since the first tick, at every tick.
Numbers modelled_turns(const Drive& drive, const Fit& fit) {
  const double servo_lag =
      std::max(0.0, fit.steering_lag.value - fit.tyre_lag.value * mean_speed(drive.ticks));
  const double slowness = fit.steering_slowness.value;
  Playback servo(drive.ticks, {&Actuation::steering, servo_lag, slowness, slowness}, 0);
  const double play = fit.steering_backlash.value / 2;
  double linkage = 0;
  double yaw_rate = 0;
  Numbers turns(drive.ticks.size());
  for (std::size_t index = 1; index < turns.size(); ++index) {
    const Tick& before = drive.ticks[index - 1];
    const Tick& after = drive.ticks[index];
    const double speed = fit.course.speed_scale.value * (before.speed + after.speed) / 2;
    const double angle = servo.at((before.time + after.time) / 2 - fit.delay.value);
    linkage = std::clamp(linkage, angle - play, angle + play);
    double rate = understeered_yaw_rate(
        drive.vehicle, {speed, fit.steering_gain.value * linkage + fit.steering_bias.value},
        fit.understeer.value);
    if (drive.wind != Vec2{}) {
      const double course = before.heading + wrap_angle(after.heading - before.heading) / 2;
      const motion::OverGround track = motion::over_ground(speed, unit_vector(course), drive.wind);
      rate *= track.curvature_ratio * track.speed / speed;
    }
    if (!std::isfinite(rate)) rate = 0;
    const double step = after.time - before.time;
    const double lag = fit.tyre_lag.value * std::abs(speed);
    const double reached = lag > 0 ? std::lerp(rate, yaw_rate, std::exp(-step / lag)) : rate;
    turns[index] = turns[index - 1] + rate * step - lag * (reached - yaw_rate);
    yaw_rate = reached;
  }
  return turns;
}

}  // namespace

Numbers speed_misfits(const Drive& drive, const Fit& fit, double dead_band) {
  Playback motor(drive.ticks,
                 {&Actuation::speed, fit.speed_lag.value, fit.speed_slowness.value,
                  fit.braking_slowness.value, dead_band},
                 drive.ticks.front().speed);
  Numbers all;
  all.reserve(drive.speeds.size());
  for (const MeasuredSpeed& measured : drive.speeds) {
    all.push_back(fit.speed_gain.value * motor.at(measured.time - fit.delay.value) -
                  measured.speed);
  }
  return all;
}

Numbers heading_misfits(const Drive& drive, const std::vector<Stretch>& stretches, const Fit& fit) {
  const Numbers turns = modelled_turns(drive, fit);
  Numbers all;
  all.reserve(drive.poses.size());
  for (const Stretch& stretch : stretches) {
    for (const Sample& sample : stretch) {
      all.push_back(std::lerp(turns[sample.tick - 1], turns[sample.tick], sample.share) -
                    sample.pose.heading);
    }
    remove_offset(all, stretch.size());
  }
  return all;
}

}  // namespace vfnav::identify
