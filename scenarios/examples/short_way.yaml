# A short path to each pose. With --set field=ft_c2vf, it follows the paper's circle to each goal.
vehicle:
  type: ackermann
  limits: {max_speed: 2, min_turn_radius: 1.3, max_lateral_acceleration: 1.5}
field: route
law: precise
mission:
  waypoints:
    - {x: 10, y: 0}   # without a heading, the vehicle may arrive from any direction
    - {x: 14, y: 6, heading: 180 deg}
