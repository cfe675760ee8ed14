# A box that the map does not show blocks the aisle. The robot sees it, and takes the next aisle.
vehicle:
  type: ackermann
  wheelbase: 0.35
  footprint: {front: 0.5, rear: 0.15, width: 0.4}
  limits: {max_speed: 1.5, max_acceleration: 1.5, min_turn_radius: 0.8}
field: route
law: precise
map: ../maps/workshop.yaml
lidar: {range: 6, mount: {x: 0.4}}
start: {x: 1.5, y: 7.3, heading: 0}
mission:
  waypoints:
    - {x: 16, y: 7.3, heading: 0}
sim:
  obstacles:
    - polygon: [[10, 5.8], [11, 5.8], [11, 8.7], [10, 8.7]]
