# A full-size car with a slow steering, started half a metre beside a straight line.
version: 1
vehicle:
  type: ackermann
  wheelbase: 2.7
  max_steering_angle: 35 deg
  limits: {max_speed: 8, max_lateral_acceleration: 3}
  response: {delay: 0.24, speed_lag: 0.3, steering_lag: 0.27, max_steering_rate: 0.6}
field: route
law: precise
start: {x: 0, y: 0.5, heading: 0}
mission:
  path: {file: straight.csv}
sim:
  noise: {position: 0.01, heading: 0.002}
