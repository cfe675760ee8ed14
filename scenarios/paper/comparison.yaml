# The vehicle, goal and arrival rule of the paper's comparison (section V-C). The studies beside
# this file vary it; on its own it drives FT-C2VF from one start.
version: 1
rate: 100
timeout: 10000
vehicle:
  type: ackermann
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4}
start: {x: 9, y: -6, heading: 0}
mission:
  waypoints:
    - {x: 0, y: 4, heading: 180 deg}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
