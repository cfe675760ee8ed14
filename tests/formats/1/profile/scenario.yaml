version: 1
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1, min_turn_radius: 1.4}}
field: route
law: precise
mission:
  waypoints:
    - {x: 6, y: 2, heading: 45 deg}
hardware:
  chassis: {type: can, profile: hunter2.yaml, link: socketcan, device: can0}
  pose: {type: odometry}
