# The short way to each pose. With --set field=ft_c2vf, the paper's way round a circle.
vehicle:
  type: ackermann
  limits: {max_speed: 2, min_turn_radius: 1.3, max_lateral_acceleration: 1.5}
field: route
law: precise
mission:
  waypoints:
    - {x: 10, y: 0}   # without a heading, it takes one from its neighbours
    - {x: 14, y: 6, heading: 180 deg}
