# The paper's Rob. 11 (Table I)
# It passes through its goal again and again at 0.6 m/s.
version: 1
rate: 100
timeout: 300
vehicle:
  type: unicycle
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4}
start: {x: -4.2, y: -4.5, heading: -72 deg}
mission:
  waypoints:
    - {x: 4, y: 0, heading: 90 deg, speed: 0.6}
  loops: 3
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
