# A small robot finds its way between the racks, through the door and into a bay.
vehicle:
  type: ackermann
  wheelbase: 0.35
  clearance: 0.45
  limits: {max_speed: 2, max_yaw_rate: 1.2, min_turn_radius: 1}
field: route
law: precise
map: workshop.yaml
obstacles:  # what the map does not show
  - circle: {x: 15.6, y: 7.4, radius: 0.6}
  - polygon: [[24.6, 10], [26.4, 9.6], [26.8, 11.2], [25, 11.6]]
start: {x: 2.5, y: 11.5, heading: 180 deg}
mission:
  waypoints:
    - {x: 30, y: 15, heading: 0}
