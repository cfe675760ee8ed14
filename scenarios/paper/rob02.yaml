# The paper's Rob. 2 (Table I)
# It starts 0.0001 from the singular point, and arrives.
version: 1
rate: 100
timeout: 300
vehicle:
  type: unicycle
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4}
start: {x: 0.0001, y: 0.0001, heading: 0.0001}
mission:
  waypoints:
    - {x: 0, y: 4, heading: 180 deg, speed: 0}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
