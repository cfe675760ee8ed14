# One start and one goal, for pose_pairs.yaml to vary.
version: 1
vehicle:
  type: unicycle
  limits: {max_speed: 1, min_turn_radius: 1}
field: route
law: precise
start: {x: 0, y: 0, heading: 0}
mission:
  waypoints:
    - {x: 5, y: 0, heading: 90 deg}
  approaches: 1
