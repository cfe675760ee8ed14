// Parks a car from the program's own loop. The end of the loop stands in for your car.
#include <cmath>
#include <iostream>
#include <vfnav/navigator.hpp>

int main() {
  auto navigator = vfnav::Navigator::from_text(R"(
    vehicle: {type: ackermann, wheelbase: 0.66}
    field: ft_c2vf
    law: saturation_free
    mission: {waypoints: [{x: 20, y: 5, heading: 90 deg}]}
  )");
  const double period = navigator.period();

  vfnav::Navigator::Input car;
  while (true) {
    const vfnav::Navigator::Output output = navigator.update(car);
    if (!output.outcome.empty()) {
      std::cout << output.outcome << " at (" << car.pose.position.x << ", " << car.pose.position.y
                << ") after " << car.time << " s " << navigator.reason() << '\n';
      return output.outcome == "arrived" ? 0 : 1;
    }

    const auto [speed, steering] = output.actuation;
    const double turn = period * speed * std::tan(steering) / 0.66;
    const vfnav::Vec2 move = period * speed * vfnav::unit_vector(car.pose.heading + turn / 2);
    car = {car.time + period, {car.pose.position + move, car.pose.heading + turn}, speed};
  }
}
