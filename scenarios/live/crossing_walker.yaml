# A walker crosses just where the car would be. The car gives way, and then drives on.
vehicle:
  type: ackermann
  wheelbase: 2.8
  footprint: {front: 3.76, rear: 0.929, width: 1.942}
  limits: {max_speed: 3, max_acceleration: 2, min_turn_radius: 5}
field: route
law: precise
lidar: {range: 20, field_of_view: 360 deg, mount: {x: 1.4}, resolution: 0.1}
mission:
  waypoints:
    - {x: 30, y: 0, heading: 0}
sim:
  obstacles:
    - circle: {x: 17, y: 6, radius: 0.3}
      velocity: {x: 0, y: -1.1}
