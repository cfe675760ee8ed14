version: 1
mode: sim
rate: 10
timeout: 600
compensate: true
seed: 1
vehicle:
  type: ackermann
  wheelbase: 0.66
  clearance: 0.8
  limits:
    min_speed: 0
    max_speed: 2
    max_yaw_rate: 1.5384615384615383
    max_curvature: 0.7692307692307692
  response: {delay: 0, speed_lag: 0.1, steering_lag: 0, steering_bias: 0}
field:
  type: route
  curvature_share: 0.8
  gamma: 0.5
  margin: 0.13000000000000003
  tight_share: 0.95
law: {type: precise, alpha: 0.6, smoothing: 0.05, acceleration: 1, share: 0.8}
origin: {latitude: 28.23, longitude: 112.87}
start: {x: 0, y: 0, heading: 0, speed: 0}
mission:
  waypoints:
    - {x: 4, y: 0.2, heading: 0, speed: 0, pause: 0}
  loops: 1
  arrival: rest
  approaches: 3
  tolerance: {position: 0.05, altitude: 5, heading: 0.017453292519943295}
obstacles:
  - circle: {x: 2, y: 5, radius: 0.5}
sim:
  response: {delay: 0, speed_lag: 0.1, steering_lag: 0}
  steering_bias: 0
  noise: {position: 0.001, heading: 0}
  wind: {east: 0, north: 0}
  obstacle_guard: false
