# A minimal scenario: a car stops at one pose.
vehicle: {type: ackermann, wheelbase: 0.66, limits: {max_speed: 2, min_turn_radius: 1.3}}
field: ft_c2vf
law: saturation_free
mission:
  waypoints:
    - {x: 20, y: 5, heading: 90 deg}
