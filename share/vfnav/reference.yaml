# The setting in which `vfnav check` and `vfnav-bench` try a plugin: the vehicle and the goal of the
# paper's comparison. The plugin takes the place of its kind.
version: 1
rate: 100
timeout: 10000
vehicle:
  type: unicycle
  limits: {max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: ft_c2vf
law: saturation_free
start: {x: 6, y: -3, heading: 1}
mission:
  waypoints:
    - {x: 0, y: 4, heading: 180 deg}
  arrival: entry
  tolerance: {position: 0.1, heading: 0.05}
