# An aircraft flies a mission planned in a ground station, climbing and descending on the way.
vehicle:
  type: fixed_wing
  max_bank: 35 deg
  limits: {min_speed: 18, max_speed: 18, max_climb_rate: 2}
  response: {roll_lag: 0.5}
field: route
law: precise
start: {x: 0, y: 0, heading: 0, altitude: 80}
mission:
  waypoints: {file: survey_flight.waypoints}
  tolerance: {position: 5, heading: 5 deg}
