# The paper's seven waypoints, with a stop at each, on a slow car with a 10 Hz receiver.
# `vfnav emulate` emulates that car, whose true response and bias are under `sim`.
version: 1
vehicle:
  type: ackermann
  wheelbase: 0.66
  limits: {min_speed: 0, max_speed: 5, max_yaw_rate: 1.5, max_curvature: 0.7692}
  response: {delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}
field: route
law: precise
origin: {latitude: 28.23, longitude: 112.87}
mission:
  waypoints:
    - {x: 36, y: 2, heading: 45 deg, pause: 2}
    - {x: 56, y: 28, heading: 100 deg, pause: 2}
    - {x: 40, y: 54, heading: 180 deg, pause: 2}
    - {x: 22, y: 30, heading: -45 deg, pause: 2}
    - {x: 4, y: 52, heading: -160 deg, pause: 2}
    - {x: -22, y: 28, heading: -70 deg, pause: 2}
    - {x: 0, y: 0, heading: 0}
  tolerance: {position: 0.05, heading: 1 deg}
sim:
  response: {speed_lag: 0.48, steering_lag: 0.18}
  steering_bias: -2 deg
  noise: {position: 0.01, heading: 0.002}
hardware:
  chassis: {type: can, profile: yuhesen_fr, link: slcan, device: /dev/ttyACM0}
  pose: {type: nmea, device: /dev/ttyUSB0, emulated_rate: 10}
