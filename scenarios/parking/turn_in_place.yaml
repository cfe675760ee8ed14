# A differential drive stands nose first in a niche. It turns in place, leaves, and docks in another.
vehicle:
  type: unicycle
  track: 0.4
  turn_in_place: true
  footprint: {front: 0.3, rear: 0.2, width: 0.44}
  limits: {max_speed: 0.8, max_yaw_rate: 1.2}
field: route
law: precise
start: {x: 0, y: 0, heading: -90 deg}
mission:
  waypoints:
    - {x: 3, y: 0, heading: 90 deg}
obstacles:
  - polygon: [[-1, -0.8], [4, -0.8], [4, 1.2], [3.5, 1.2], [3.5, -0.5], [2.5, -0.5], [2.5, 1.2],
              [0.5, 1.2], [0.5, -0.5], [-0.5, -0.5], [-0.5, 1.2], [-1, 1.2]]
