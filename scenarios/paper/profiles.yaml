# The field of the paper's appendix. Its report draws the two gains and the curvature against η.
# Run it with --set field.gamma=1 and 1.5 too, and overlay the three with 'vfnav report'.
version: 1
rate: 100
vehicle:
  type: unicycle
  # With this curvature limit, a radius of 4 m suits every γ up to 1.5.
  limits: {min_speed: 0, max_speed: 1, max_yaw_rate: 1.5, max_curvature: 1.5}
field: {type: ft_c2vf, gamma: 0.5, radius: 4}
law: {type: saturation_free, alpha: 0.6, beta: 0.4, k_v: 1, mu: 4}
start: {x: 10, y: 0, heading: 90 deg}
mission:
  waypoints:
    - {x: 0, y: -4, heading: 0 deg}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
