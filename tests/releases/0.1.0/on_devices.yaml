version: 1
vehicle: {type: ackermann, wheelbase: 0.66, limits: {max_speed: 1.5, min_turn_radius: 1.3}}
field: route
law: precise
mission:
  waypoints:
    - {x: 4, y: 0.5, heading: 0}
hardware:
  chassis: {type: released_chassis, sheet: sheet.yaml, timeout: 2}
  pose: {type: released_pose, timeout: 2}
  tick_timeout: 1
