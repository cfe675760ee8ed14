# `turn: auto` puts each leg's circle on whichever side of the goal is shorter.
vehicle: {type: unicycle, track: 0.5, max_wheel_speed: 1.5, limits: {min_turn_radius: 1}}
field: {type: ft_c2vf, turn: auto}
law: saturation_free
mission:
  waypoints:
    - {x: 12, y: 8, heading: 150 deg, pause: 1}
    - {x: -4, y: 16, heading: 45 deg, pause: 1}
