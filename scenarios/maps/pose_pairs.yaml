# Random starts and goals on a map. To use your own map: --set scenario.map=FILE
scenario:
  vehicle:
    type: ackermann
    wheelbase: 0.35
    clearance: 0.45
    limits: {max_speed: 2, max_yaw_rate: 1.5, min_turn_radius: 1}
  field: route
  law: precise
  map: workshop.yaml
  mission:
    waypoints: [{x: 0, y: 0, heading: 0}]
trials: 200
sample:
  start: {free_pose: {distance: 1.6}}
  mission.waypoints.0: {free_pose: {distance: 1.6}}
variants:
  ideal: {}
  typical:
    vehicle.response: {delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}
    sim.noise: {position: 0.01, heading: 0.002}
