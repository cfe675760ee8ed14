# The paper's Rob. 1 (Table I)
# It starts on the field's singular point, and stays there: the run times out.
version: 1
rate: 100
timeout: 60
vehicle:
  type: unicycle
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4, at_singularity: stay}
start: {x: 0, y: 0, heading: 0}
mission:
  waypoints:
    - {x: 0, y: 4, heading: 180 deg, speed: 0}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
