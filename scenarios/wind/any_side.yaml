# How often the aircraft crosses its goal at the first pass, in 8 m/s of wind. The goal's course is
# random, as is the start, so the wind comes from every direction.
version: 1
scenario: crossing.yaml
trials: 1000
sample:
  start.x: {uniform: [-600, 600]}
  start.y: {uniform: [-600, 600]}
  start.heading: {uniform: [-180 deg, 180 deg]}
  mission.waypoints.0.heading: {uniform: [-180 deg, 180 deg]}
  sim.response.roll_lag: {uniform: [0.4, 0.6]}
variants:
  route + precise: {mission.approaches: 1}
  ft_c2vf + saturation_free: {field: ft_c2vf, law: saturation_free, mission.approaches: 2}
