# The paper's car with a realistic response: delay, lag, a steering bias and a noisy pose.
# Try it with --set compensate=false.
version: 1
vehicle:
  type: ackermann
  wheelbase: 0.66
  limits: {min_speed: 0, max_speed: 5, max_yaw_rate: 1.5, max_curvature: 0.7692}
  response: {delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}
field: route
law: precise
start: {x: -18, y: 12, heading: 120 deg}
mission:
  waypoints:
    - {x: 0, y: 0, heading: 0}
  tolerance: {position: 0.05, heading: 1 deg}
sim:
  steering_bias: 2 deg
  noise: {position: 0.01, heading: 0.002}
