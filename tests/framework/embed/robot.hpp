// A program that embeds a Navigator, with a vehicle of its own that obeys at once.
#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "support/allocations.hpp"
#include "support/support.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav {

inline void PrintTo(Navigator::Status status, std::ostream* out) { *out << name_of(status); }

namespace test {

using Status = Navigator::Status;

inline Navigator::Settings small_car() {
  return {.wheelbase = 0.5,
          .max_speed = 2,
          .min_turn_radius = 1.5,
          .max_acceleration = 1,
          .clearance = 0.6};
}

inline Navigator::Settings reversing_car() {
  Navigator::Settings settings = small_car();
  settings.max_reverse_speed = 1;
  return settings;
}

inline Navigator::Settings turning_robot() {
  return {.vehicle = "unicycle",
          .max_speed = 2,
          .max_yaw_rate = 1.5,
          .min_turn_radius = 1.5,
          .max_acceleration = 1,
          .turn_in_place = true,
          .clearance = 0.3};
}

inline Navigator::Settings small_aircraft() {
  return {.vehicle = "fixed_wing", .min_speed = 15, .max_speed = 22, .max_acceleration = 2};
}

struct Embedded {
  std::string name;
  Navigator::Settings settings;
};

/// Every kind of vehicle, with either pair of plugins, with and without max_acceleration.
inline std::vector<Embedded> every_embedded_kind() {
  std::vector<Embedded> kinds{{"car", small_car()},
                              {"reversing", reversing_car()},
                              {"turning", turning_robot()},
                              {"aircraft", small_aircraft()}};
  for (const int index : {0, 3}) {
    Embedded paper = kinds[index];
    paper.name += " with the paper's plugins";
    paper.settings.field = "ft_c2vf";
    paper.settings.law = "saturation_free";
    kinds.push_back(paper);
  }
  for (Embedded kind : std::vector(kinds)) {
    kind.name += ", with no max_acceleration";
    kind.settings.max_acceleration.reset();
    kinds.push_back(kind);
  }
  return kinds;
}

class Robot {
 public:
  /// With a `lateness`, it plans separately, and only at every tick of that number.
  explicit Robot(const Navigator::Settings& settings, Navigator::Options options = {},
                 int lateness = 0)
      : navigator(Navigator::from_settings(settings, with_planner(std::move(options), lateness))),
        lateness_(lateness) {
    input.speed = navigator.limits().min_speed;
  }

  Status tick() {
    before = output.command;
    const std::size_t allocated = allocations();
    output = navigator.update(input);
    if (lateness_ > 0 && output.outcome.empty()) {
      EXPECT_EQ(allocations(), allocated);
    }
    if (lateness_ > 0 && ++ticks_ % lateness_ == 0) navigator.plan();

    const Command& command = output.command;
    const double period = navigator.period();
    const double turn = period * (command.speed * command.curvature + command.spin_rate);
    const double chord = period * command.speed * (turn == 0 ? 1 : std::sin(turn / 2) / (turn / 2));
    input.pose = {input.pose.position + chord * unit_vector(input.pose.heading + turn / 2),
                  input.pose.heading + turn};
    input.speed = command.speed;
    input.time += period;
    distance += period * std::abs(command.speed);
    if (each_tick) each_tick();
    return output.status;
  }

  /// Until `condition` holds or the mission ends. True in the first case.
  bool drive_until(const std::function<bool()>& condition) {
    for (const double end = input.time + 2000; input.time < end;) {
      tick();
      if (condition()) return true;
      if (!output.outcome.empty()) return false;
    }
    return false;
  }
  Status finish() {
    drive_until([] { return false; });
    return output.status;
  }
  Status drive_for(double seconds) {
    for (const double end = input.time + seconds; input.time < end;) tick();
    return output.status;
  }

  /// From now on, a command that steps by more than max_acceleration allows fails the test. Only
  /// an ending other than a cancellation may do so.
  void expect_smooth_speed() {
    each_tick = [this] {
      const double step = std::abs(output.command.speed - before.speed);
      const double allowed = navigator.limits().max_acceleration * navigator.period();
      if (!output.outcome.empty() && output.status != Status::cancelled) return;
      if (step > allowed + 1e-9 && !std::exchange(has_stepped_, true)) {
        ADD_FAILURE() << "from " << before.speed << " to " << output.command.speed << " m/s while "
                      << name_of(output.status);
      }
    };
  }
  double distance_to(Vec2 place) const { return norm(input.pose.position - place); }

  Navigator navigator;
  Navigator::Input input{.time = 1000};
  Navigator::Output output;
  Command before;       ///< the command of the tick before
  double distance = 0;  ///< m driven
  std::function<void()> each_tick;

 private:
  static Navigator::Options with_planner(Navigator::Options options, int lateness) {
    options.plan_separately = options.plan_separately || lateness > 0;
    return options;
  }

  int lateness_;
  int ticks_ = 0;
  bool has_stepped_ = false;
};

}  // namespace test
}  // namespace vfnav
