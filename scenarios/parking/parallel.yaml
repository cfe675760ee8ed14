# A car backs into a gap at the kerb that is 1.8 m longer than itself.
vehicle:
  type: ackermann
  wheelbase: 2.7
  max_steering_angle: 35 deg
  footprint: {front: 3.6, rear: 0.9, width: 1.8}   # from the middle of the rear axle
  limits: {max_speed: 2, max_reverse_speed: 1}
field: route
law: precise
start: {x: -9, y: 3, heading: 0}
mission:
  waypoints:
    - {x: 0, y: 0, heading: 0}
obstacles:
  - polygon: [[-6.3, -0.9], [-1.8, -0.9], [-1.8, 0.9], [-6.3, 0.9]]   # the car behind
  - polygon: [[4.5, -0.9], [9, -0.9], [9, 0.9], [4.5, 0.9]]           # the car in front
  - polygon: [[-12, -1.6], [14, -1.6], [14, -1.3], [-12, -1.3]]       # the kerb
  - polygon: [[-12, 6], [14, 6], [14, 6.3], [-12, 6.3]]               # the far side of the street
