# A small robot has no map. It heads for the goal, and replans as its lidar detects obstacles.
vehicle:
  type: unicycle
  turn_in_place: true
  footprint: {front: 0.25, rear: 0.25, width: 0.43}
  limits: {max_speed: 1, max_yaw_rate: 2, max_acceleration: 2, min_turn_radius: 0.4}
field: route
law: precise
lidar: {range: 4}
mission:
  waypoints:
    - {x: 12, y: 0, heading: 0}
sim:
  obstacles:
    - circle: {x: 3, y: 0.2, radius: 0.5}
    - circle: {x: 4.5, y: -1.8, radius: 0.4}
    - circle: {x: 5, y: 2, radius: 0.4}
    - polygon: [[7, -2.5], [7.3, -2.5], [7.3, 1.2], [7, 1.2]]
    - circle: {x: 9.5, y: 1.4, radius: 0.5}
