# A 65 kg car in MuJoCo's contact physics. It must come to rest within 5 cm and 1 degree.
version: 1
vehicle:
  type: ackermann
  wheelbase: 0.65
  limits: {max_speed: 1.5, min_turn_radius: 1.6, max_acceleration: 1}
  response: {delay: 0.06, speed_lag: 0.2, steering_lag: 0.1, max_steering_rate: 1}
field: route
law: precise
timeout: 120
start: {x: -6, y: 4, heading: 120 deg}
mission:
  waypoints:
    - {x: 0, y: 0, heading: 0}
  tolerance: {position: 0.05, heading: 1 deg}
sim:
  engine: {type: mujoco, mass: 65}
  noise: {position: 0.003, heading: 0.1 deg}
