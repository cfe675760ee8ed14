// Seeded families of vehicles that are held, and of healthy ones that only look so. The vehicle is
// integrated here by Euler's method, apart from the model that the monitor uses.
#include "hardware/stall_monitor.hpp"

#include <gmock/gmock.h>

#include <deque>
#include <functional>
#include <random>

#include "support/allocations.hpp"

namespace vfnav::hardware {
namespace {

using testing::StartsWith;

constexpr int family_size = 100;

struct StallTrial {
  explicit StallTrial(int seed) : random(seed) {
    stated.limits = {.max_speed = between(0.5, 3), .max_curvature = between(0.5, 1.3)};
    stated.wheelbase = between(0.3, 0.7);
    stated.response = {.delay = between(0, 0.2),
                       .speed_lag = between(0, 0.6),
                       .steering_lag = between(0, 0.25),
                       .max_acceleration = between(1, 4),
                       .max_steering_rate = between(0.7, 3)};
    stated.pose_latency = between(0, 0.1);
    actual = stated.response;
    reports_speed = seed % 2 == 0;
    reports_steering = seed % 4 < 2;
  }

  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  }
  double noise(double sigma) { return sigma * std::normal_distribution()(random); }

  std::mt19937_64 random;
  WheeledVehicle stated;
  Response actual;
  std::function<Inputs::Commanded(double)> command;
  bool reports_speed;
  bool reports_steering;
  double position_sigma = between(0, 0.02);
  int steps_per_pose = between(0, 1) < 0.5 ? 5 : 1;
  double dead_band = 0;            ///< m/s
  double speed_resolution = 1e-3;  ///< m/s
  double bias = 0;                 ///< 1/m
  double held_from = unlimited;    ///< s
  bool wheels_spin = false;        ///< while it is held
  double steering_stuck_from = unlimited;
};

struct StallVerdict {
  double time = unlimited;
  std::string reason{};
};

constexpr double trial_step = 0.02;  // s

double follow(double value, double target, double lag, double max_rate) {
  const double rate = (target - value) / std::max(lag, trial_step);
  return value + trial_step * std::clamp(rate, -max_rate, max_rate);
}

StallVerdict drive(StallTrial& trial, double duration) {
  StallMonitor monitor(trial.stated);
  SensorState sensors{.tracker = PoseTracker({.latency = trial.stated.pose_latency}, std::nullopt)};
  std::deque<Inputs::Commanded> delayed(std::lround(trial.actual.delay / trial_step));
  std::deque<Pose> late(std::lround(trial.stated.pose_latency / trial_step));
  Pose pose;
  double speed = 0;
  double steering = 0;
  for (int step = 0; step * trial_step < duration; ++step) {
    const double time = step * trial_step;
    delayed.push_back(trial.command(time));
    sensors.inputs.commanded = delayed.back();
    const Inputs::Commanded target = delayed.front();
    delayed.pop_front();
    const bool held = time >= trial.held_from;
    speed = follow(speed, std::abs(target.speed) < trial.dead_band ? 0 : target.speed,
                   trial.actual.speed_lag, trial.actual.max_acceleration);
    if (time < trial.steering_stuck_from) {
      steering = follow(steering, target.steering, trial.actual.steering_lag,
                        trial.actual.max_steering_rate);
    }
    if (!held) {
      const double curvature = trial.stated.curvature_of(steering) + trial.bias;
      pose.position = pose.position + trial_step * speed * unit_vector(pose.heading);
      pose.heading += trial_step * (target.speed == 0 && target.yaw_rate != 0 ? target.yaw_rate
                                                                              : speed * curvature);
    }

    sensors.now = 100 + time;
    sensors.tracker.advance(sensors.now, 0, 0);
    late.push_back(
        {pose.position + Vec2{trial.noise(trial.position_sigma), trial.noise(trial.position_sigma)},
         wrap_angle(pose.heading + trial.noise(0.3 * degree))});
    if (step % trial.steps_per_pose == 0)
      sensors.tracker.add({.usable = true, .pose = late.front()});
    late.pop_front();
    const double wheels = (held && !trial.wheels_spin ? 0 : speed) + trial.noise(0.005);
    if (trial.reports_speed)
      sensors.inputs.speed = {std::trunc(wheels / trial.speed_resolution) * trial.speed_resolution,
                              sensors.now};
    if (trial.reports_steering)
      sensors.inputs.steering = {steering + trial.noise(0.001), sensors.now};

    const std::size_t allocations = test::allocations();
    const Reason reason = monitor.check(sensors);
    EXPECT_EQ(test::allocations(), allocations);
    if (!reason.empty()) return {time, std::string(reason.view())};
  }
  return {};
}

Inputs::Commanded steer(const WheeledVehicle& vehicle, double speed, double curvature) {
  return {.speed = speed,
          .yaw_rate = speed * curvature,
          .steering = vehicle.wheelbase ? std::atan(*vehicle.wheelbase * curvature) : curvature};
}

/// `set_up` gives the time at which the trial's fault begins.
void expect_stopped(const std::string& cause, const std::function<double(StallTrial&)>& set_up) {
  for (int seed = 0; seed < family_size; ++seed) {
    StallTrial trial(seed);
    const double began = set_up(trial);
    const StallVerdict verdict = drive(trial, began + 10);
    EXPECT_GT(verdict.time, began + 1) << "seed " << seed;
    EXPECT_LT(verdict.time, began + 2.5) << "seed " << seed;
    EXPECT_THAT(verdict.reason, StartsWith(cause)) << "seed " << seed;
  }
}

void expect_never_stopped(const std::function<void(StallTrial&)>& set_up) {
  for (int seed = 0; seed < family_size; ++seed) {
    StallTrial trial(seed);
    set_up(trial);
    EXPECT_EQ(drive(trial, 15).reason, "") << "seed " << seed;
  }
}

void cruise(StallTrial& trial, double speed, double curvature = 0) {
  trial.command = [=, &trial](double) { return steer(trial.stated, speed, curvature); };
}

TEST(StallMonitor, StopsAVehicleThatIsHeldFromTheStartOrOnTheWay) {
  expect_stopped("the vehicle stands still", [](StallTrial& trial) {
    const double direction = trial.between(0, 1) < 0.3 ? -1 : 1;
    cruise(trial, direction * trial.between(0.5, trial.stated.limits.max_speed));
    trial.wheels_spin = trial.between(0, 1) < 0.3;
    return trial.held_from = std::max(0.0, trial.between(-3, 5));
  });
}

TEST(StallMonitor, StopsASlowVehicleThatReportsItsSpeed) {
  expect_stopped("the vehicle stands still", [](StallTrial& trial) {
    trial.reports_speed = true;
    cruise(trial, trial.stated.limits.max_speed = trial.between(0.08, 0.4));
    return trial.held_from = std::max(0.0, trial.between(-3, 5));
  });
}

double jam_steering_before_a_bend(StallTrial& trial) {
  const double speed = trial.between(0.5, trial.stated.limits.max_speed);
  const double curvature = std::copysign(trial.stated.limits.max_curvature, trial.noise(1));
  trial.stated.wheelbase = trial.between(0.5, 0.7);
  trial.command = [=, &trial](double time) {
    return steer(trial.stated, speed, time < 4 ? 0 : curvature);
  };
  trial.steering_stuck_from = 3;
  return 4;
}

TEST(StallMonitor, StopsSteeringThatIsStuck) {
  expect_stopped("the chassis does not obey: it steers at", [](StallTrial& trial) {
    trial.reports_steering = true;
    return jam_steering_before_a_bend(trial);
  });
}

TEST(StallMonitor, SeesStuckSteeringFromThePosesAlone) {
  expect_stopped("the vehicle does not turn", [](StallTrial& trial) {
    trial.reports_steering = false;
    return jam_steering_before_a_bend(trial);
  });
}

void turn_on_the_spot(StallTrial& trial) {
  trial.stated.wheelbase.reset();
  trial.stated.limits.max_curvature = 30;
  trial.stated.response.max_steering_rate = trial.actual.max_steering_rate = unlimited;
  const double yaw_rate = trial.between(0.8, 1);
  if (trial.between(0, 1) < 0.5) return cruise(trial, 0.04, yaw_rate / 0.04);
  trial.command = [=](double) { return Inputs::Commanded{.yaw_rate = -yaw_rate}; };
}

TEST(StallMonitor, StopsAVehicleThatFailsToTurnOnTheSpot) {
  expect_stopped("the vehicle does not turn", [](StallTrial& trial) {
    turn_on_the_spot(trial);
    return trial.held_from = std::max(0.0, trial.between(-3, 5));
  });
}

TEST(StallMonitor, AllowsTurningOnTheSpot) { expect_never_stopped(turn_on_the_spot); }

TEST(StallMonitor, AllowsAStatedSlowStart) {
  expect_never_stopped([](StallTrial& trial) {
    trial.stated.response =
        trial.actual = {.delay = trial.between(0, 2),
                        .speed_lag = trial.between(0, 5),
                        .steering_lag = trial.between(0, 3),
                        .max_acceleration = std::pow(10, trial.between(-2, 0)),
                        .max_steering_rate = std::pow(10, trial.between(-2, 0))};
    trial.actual.speed_lag *= 1.2;
    trial.stated.pose_latency = trial.between(0, 1);
    cruise(trial, trial.between(0.1, trial.stated.limits.max_speed), trial.between(-0.5, 0.5));
  });
}

TEST(StallMonitor, AllowsAHeavyVehicleWhoseResponseIsNotStated) {
  expect_never_stopped([](StallTrial& trial) {
    trial.stated.response = {};
    trial.actual.delay = trial.between(0, 0.4);
    trial.actual.max_acceleration = trial.between(0.5, 2);
    trial.actual.max_steering_rate = trial.between(0.4, 1);
    cruise(trial, trial.between(0.1, trial.stated.limits.max_speed), trial.between(-0.5, 0.5));
  });
}

TEST(StallMonitor, AllowsACrawlToTheGoalThroughADeadBand) {
  expect_never_stopped([](StallTrial& trial) {
    trial.dead_band = trial.between(0, 0.1);
    trial.speed_resolution = trial.between(0.001, 0.1);
    trial.position_sigma = trial.between(0, 0.05);
    const double crawl = trial.between(0.005, 0.2);
    const double fading = trial.between(0.2, 2);
    trial.command = [=, &trial](double time) {
      return steer(trial.stated, crawl + 0.5 * std::exp(-fading * time), 0.5);
    };
  });
}

TEST(StallMonitor, AllowsPausesCuspsTightCirclesAndChatter) {
  expect_never_stopped([](StallTrial& trial) {
    trial.bias = trial.between(-1, 1) * trial.stated.worst_bias();
    const double speed_period = trial.between(0.1, 8);
    const double steering_period = std::pow(10, trial.between(-1.4, 1.5));
    const double other_speed = trial.between(0, 1) < 0.5 ? 0 : -1;
    trial.command = [=, &trial](double time) {
      const Limits& limits = trial.stated.limits;
      const auto first_half = [=](double period) { return std::fmod(time, period) < period / 2; };
      return steer(trial.stated, limits.max_speed * (first_half(speed_period) ? 1 : other_speed),
                   limits.max_curvature * (first_half(steering_period) ? 1 : -1));
    };
  });
}

}  // namespace
}  // namespace vfnav::hardware
