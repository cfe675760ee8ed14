# The paper's Rob. 7 (Table I)
# It starts inside the circle, and stops at its goal.
version: 1
rate: 100
timeout: 300
vehicle:
  type: unicycle
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4}
start: {x: -1.2, y: -0.9, heading: 45 deg}
mission:
  waypoints:
    - {x: 2.8284271247461903, y: -2.8284271247461903, heading: 45 deg, speed: 0}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
