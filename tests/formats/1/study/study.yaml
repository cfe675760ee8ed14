# Fingerprint, for --resume: 1fab979db5ea75d2
version: 1
trials: 2
seed: 1
scenario:
  vehicle: unicycle
  field: ft_c2vf
  law: saturation_free
  mission:
    waypoints:
      - {x: 0, y: 4, heading: 180 deg}
    arrival: entry
sample:
  start.x:
    uniform: [5, 11]
variants:
  paper: {}
  short: {field: route, law: precise}
sweep:
  mission.tolerance.position: [0.1, 0.05]
