# A car with a slow steering and a noisy pose backs into a bay off an aisle 6 m wide.
vehicle:
  type: ackermann
  wheelbase: 2.7
  max_steering_angle: 35 deg
  footprint: {front: 3.6, rear: 0.9, width: 1.8}
  limits: {max_speed: 2, max_reverse_speed: 1}
  response: {delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}
field: route
law: precise
start: {x: -10, y: 6.5, heading: 0}
mission:
  waypoints:
    - {x: 0, y: 0, heading: 90 deg}   # it faces the aisle
obstacles:
  - polygon: [[-12, -1], [-1.6, -1], [-1.6, 3.6], [-12, 3.6]]   # the cars on the left
  - polygon: [[1.6, -1], [12, -1], [12, 3.6], [1.6, 3.6]]       # the cars on the right
  - polygon: [[-12, -1.8], [12, -1.8], [12, -1.5], [-12, -1.5]] # the wall behind the bays
  - polygon: [[-12, 9.6], [12, 9.6], [12, 10], [-12, 10]]       # the far side of the aisle
sim:
  noise: {position: 0.01, heading: 0.002}
