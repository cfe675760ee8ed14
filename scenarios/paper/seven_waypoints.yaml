# The paper's outdoor experiment (section VI): seven waypoints, four loops, 2 s at each.
# The vehicle, the field and the law are the paper's. It gives no coordinates, so these are ours.
version: 1
rate: 50
timeout: 1200
vehicle:
  type: ackermann
  wheelbase: 0.66
  limits: {min_speed: 0, max_speed: 5, max_yaw_rate: 1.5, max_curvature: 0.7692}
field: {type: ft_c2vf, gamma: 0.5, radius: 5.2}
law: {type: saturation_free, alpha: 0.66, beta: 0.45, k_v: 0.95, mu: 5.2, smoothing: 0.08, soft_start: 0.45}
start: {x: 0, y: 0, heading: 20 deg}
mission:
  waypoints:
    - {name: WP 1, x: 36, y: 2, heading: 90 deg, pause: 2}
    - {name: WP 2, x: 56, y: 28, heading: 140 deg, pause: 2}
    - {name: WP 3, x: 40, y: 54, heading: 180 deg, pause: 2}
    - {name: WP 4, x: 22, y: 30, heading: -45 deg, pause: 2}
    - {name: WP 5, x: 4, y: 52, heading: -160 deg, pause: 2}
    - {name: WP 6, x: -22, y: 28, heading: -70 deg, pause: 2}
    - {name: WP 0, x: 0, y: 0, heading: 20 deg, pause: 2}   # where each loop ends
  loops: 4
  arrival: entry
  tolerance: {position: 0.05, heading: 1 deg}
