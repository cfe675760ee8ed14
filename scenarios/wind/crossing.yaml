# An aircraft crosses a point on a given course, in a wind that it must estimate.
version: 1
vehicle:
  type: fixed_wing
  max_bank: 35 deg
  limits: {min_speed: 18, max_speed: 18}
  response: {roll_lag: 0.5}
field: route
law: precise
start: {x: -300, y: 350, heading: 90 deg}
mission:
  waypoints:
    - {x: 0, y: 0, heading: 0}
  tolerance: {position: 2, heading: 3 deg}
sim:
  wind: {east: 0, north: 8}
  noise: {position: 0.3, heading: 0.01}
