# An aircraft cannot stop, so it passes through its waypoint again and again.
vehicle: {type: fixed_wing, max_bank: 35 deg, limits: {min_speed: 18, max_speed: 18}}
field: ft_c2vf
law: saturation_free
mission:
  waypoints:
    - {x: 600, y: 300, heading: 135 deg}
  loops: 3
  tolerance: {position: 2, heading: 3 deg}
