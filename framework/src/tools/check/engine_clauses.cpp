#include <fmt/core.h>

#include "check/clauses.hpp"
#include "sim/dynamics.hpp"

namespace vfnav::check {
namespace {

constexpr Pose far_start{{500'000, 5'400'000}, 2};  ///< as large as UTM coordinates
constexpr double engine_period = 0.02;              ///< s
constexpr int turn_ticks = 500;

Command gentle_left_turn(const Limits& limits) {
  const double speed = (limits.min_speed + limits.max_speed) / 2;
  return {speed, limits.curvature_at(speed) / 4};
}

/// Shows the vehicle to `visit` at its start and after each tick of the turn.
void drive_turn(const Subject& subject, InputLog& input_log,
                const std::function<void(const sim::Dynamics&)>& visit) {
  scenario::Scenario scenario = subject.scenario;
  scenario.start = far_start;
  const Command turn = gentle_left_turn(scenario.limits);
  input_log.trying(fmt::format("speed {}, curvature {}, from x {}, y {}, heading {}", turn.speed,
                               turn.curvature, far_start.position.x, far_start.position.y,
                               far_start.heading));
  sim::Dynamics dynamics = sim::Dynamics::of(scenario, 1 / engine_period);
  dynamics.command(scenario.vehicle->actuation(turn, {.speed = turn.speed}));
  for (int tick = 0; tick <= turn_ticks; ++tick) {
    input_log.heartbeat();
    dynamics.advance_to(tick * engine_period);
    visit(dynamics);
  }
}

void expect_near(std::string_view what, double found, double wanted, double share) {
  if (std::abs(found - wanted) <= share * std::abs(wanted)) return;
  throw ContractViolation(fmt::format("{} is {:.4g}, which is over {:g}% away from {:.4g}", what,
                                      found, 100 * share, wanted));
}

}  // namespace

void sweep_engine(const Sweep& sweep) {
  drive_turn(sweep.subject, sweep.input_log, [&](const sim::Dynamics& dynamics) {
    sweep.visit([&] {
      const metrics::Motion motion = dynamics.motion();
      return Outputs{{{"x", motion.pose.position.x},
                      {"y", motion.pose.position.y},
                      {"heading", motion.pose.heading},
                      {"speed", motion.speed},
                      {"yaw_rate", motion.yaw_rate},
                      {"wheel_speed", dynamics.measured_speed()}}};
    });
  });
}

std::string engine_motion(const Subject& subject, InputLog& input_log) {
  std::vector<TrueMotion> seen;
  drive_turn(subject, input_log, [&](const sim::Dynamics& dynamics) {
    const metrics::Motion motion = dynamics.motion();
    seen.push_back({motion.pose, dynamics.velocity(), motion.speed, motion.yaw_rate,
                    dynamics.measured_speed()});
  });
  if (!control::error_from(far_start, seen.front().pose).within({0.001, 0.001})) {
    throw ContractViolation("it does not begin at the pose that it was given");
  }
  const Command turn = gentle_left_turn(subject.scenario.limits);
  const TrueMotion& last = seen.back();
  expect_near("the speed", last.speed, turn.speed, 0.5);
  expect_near("the wheels' speed", last.wheel_speed, turn.speed, 0.5);
  expect_near("the yaw rate", last.yaw_rate, turn.speed * turn.curvature, 0.5);

  const Pose& before = seen[turn_ticks - 1].pose;
  const Vec2 moved = (last.pose.position - before.position) / engine_period;
  expect_near("the heading's rate of change",
              wrap_angle(last.pose.heading - before.heading) / engine_period, last.yaw_rate, 0.05);
  if (norm(moved - last.velocity) > 0.05 * norm(last.velocity)) {
    throw ContractViolation(
        fmt::format("its position moves at ({:.4g}, {:.4g}) m/s, but its velocity is ({:.4g}, "
                    "{:.4g}) m/s",
                    moved.x, moved.y, last.velocity.x, last.velocity.y));
  }
  return "it follows a gentle left turn, and its rates agree with its poses";
}

}  // namespace vfnav::check
