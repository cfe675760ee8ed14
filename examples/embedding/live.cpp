// Gives a robot a map and its goals while it drives, with no file. The end of the loop stands in
// for your robot.
#include <iostream>
#include <vfnav/navigator.hpp>

using vfnav::Navigator;

/// A hall of 20 by 10 m, with a wall that reaches from its south side to the middle.
vfnav::OccupancyGrid hall() {
  vfnav::OccupancyGrid grid{.resolution = 0.1, .origin = {{-2, -5}}, .width = 200, .height = 100};
  grid.cells.resize(std::size_t{200} * 100);
  for (int row = 0; row < 55; ++row) grid.cells[row * grid.width + 100] = 100;
  return grid;
}

int main() {
  auto navigator = Navigator::from_settings(
      {.vehicle = "unicycle", .max_speed = 1.5, .max_acceleration = 1, .clearance = 0.3},
      {.takes_maps = true});
  navigator.set_map(hall());
  navigator.set_goal({{15, 0}, 0});
  const double period = navigator.period();

  Navigator::Input robot;
  Navigator::Status shown = Navigator::Status::idle;
  for (int tick = 0;; ++tick) {
    if (tick == 200) navigator.set_goal({{14, -3}, -90 * vfnav::degree});
    if (tick == 400) navigator.pause();
    if (tick == 550) navigator.resume();

    const Navigator::Output output = navigator.update(robot);
    if (output.status != shown) {
      shown = output.status;
      std::cout << name_of(shown) << " at (" << robot.pose.position.x << ", "
                << robot.pose.position.y << ") " << navigator.reason() << '\n';
    }
    if (!output.outcome.empty()) return output.status == Navigator::Status::arrived ? 0 : 1;

    const auto [speed, curvature] = output.command;
    const double turn = period * speed * curvature;
    const vfnav::Vec2 move = period * speed * vfnav::unit_vector(robot.pose.heading + turn / 2);
    robot = {robot.time + period, {robot.pose.position + move, robot.pose.heading + turn}, speed};
  }
}
