# A full-size car at 15 m/s, on 950 m of road with bends of 90 m radius. In them it needs 0.6
# degrees more steering than the controller's model says, and its rear axle slips by 1 degree.
version: 1
vehicle:
  type: ackermann
  wheelbase: 2.7
  max_steering_angle: 35 deg
  limits: {max_speed: 15, max_acceleration: 2, max_lateral_acceleration: 4}
  response: {delay: 0.1, speed_lag: 0.3, steering_lag: 0.15, max_steering_rate: 0.6}
field: route
law: precise
start: {x: 0, y: 0, heading: 0, speed: 15}
mission:
  path: {file: winding_road.csv, end_speed: 15}
  tolerance: {position: 0.5, heading: 5 deg}
sim:
  engine: {type: single_track, understeer: 2.5 deg, rear_slip: 4 deg}
  noise: {position: 0.01, heading: 0.002}
