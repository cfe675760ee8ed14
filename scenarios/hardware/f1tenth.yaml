# An F1TENTH car with nothing but its VESC: dead reckoning is enough for a first try.
vehicle:
  type: ackermann
  wheelbase: 0.25
  limits: {max_speed: 1, min_turn_radius: 1}
field: route
law: precise
mission:
  waypoints:
    - {x: 3, y: 1, heading: 0}
  tolerance: {position: 0.1, heading: 3 deg}
hardware:
  chassis: {type: vesc, device: /dev/ttyACM0, erpm_gain: 4614, servo_gain: -1.2135, servo_offset: 0.5304}
  pose: odometry
