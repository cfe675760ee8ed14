# Two laps of a sixteen-point reference path that crosses itself. The vehicle starts beside it.
vehicle:
  type: ackermann
  limits: {max_speed: 4, min_turn_radius: 1.3, max_acceleration: 2, max_lateral_acceleration: 2}
field: route
law: precise
start: {x: -4, y: -8, heading: 90 deg}
mission:
  path: {file: figure_of_eight.csv, closed: true}
  loops: 2
