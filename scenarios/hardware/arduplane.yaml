# ArduPlane, from a companion computer. The pilot takes off and selects GUIDED; vfnav then flies the
# mission and hands back to LOITER.
vehicle:
  type: fixed_wing
  max_bank: 35 deg
  limits: {min_speed: 18, max_speed: 18}
  response: {roll_lag: 0.5}
field: route
law: precise
start: {altitude: 80}
mission:
  waypoints: {file: ../examples/survey_flight.waypoints}
  tolerance: {position: 10, heading: 10 deg}
hardware:
  chassis: {type: mavlink, device: "udpin://127.0.0.1:14551"}
  pose: {type: mavlink, max_jump: 5}
  geofence: {radius: 1000}
