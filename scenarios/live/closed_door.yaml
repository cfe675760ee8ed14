# The only door is shut, and never opens. The robot waits for 10 s, and the run ends as `blocked`.
vehicle:
  type: ackermann
  wheelbase: 0.35
  footprint: {front: 0.5, rear: 0.15, width: 0.4}
  limits: {max_speed: 1.5, max_acceleration: 1.5, min_turn_radius: 0.8}
field: route
law: precise
map: ../maps/workshop.yaml
lidar: {range: 6, mount: {x: 0.4}}
start: {x: 8, y: 2, heading: 0}
mission:
  blocked_timeout: 10
  waypoints:
    - {x: 22, y: 5, heading: 0}
sim:
  obstacles:
    - polygon: [[18, 3.1], [18.2, 3.1], [18.2, 6.5], [18, 6.5]]
