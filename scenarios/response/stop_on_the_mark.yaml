# How often the car stops within the tolerance at its first approach, for three responses.
# The controller knows neither the steering bias nor the error in the stated delay and lags.
version: 1
scenario: park.yaml
trials: 1000
sample:
  start.x: {uniform: [-30, 30]}
  start.y: {uniform: [-30, 30]}
  start.heading: {uniform: [-180 deg, 180 deg]}
  sim.steering_bias: {uniform: [-2 deg, 2 deg]}
  sim.response.delay: {uniform: [0.8, 1.2], times: vehicle.response.delay}
  sim.response.speed_lag: {uniform: [0.8, 1.2], times: vehicle.response.speed_lag}
  sim.response.steering_lag: {uniform: [0.8, 1.2], times: vehicle.response.steering_lag}
variants:
  light:
    vehicle.response: {delay: 0.04, speed_lag: 0.2, steering_lag: 0.1, max_steering_rate: 1.5}
    mission.approaches: 1
  typical: {mission.approaches: 1}
  heavy:
    vehicle.response: {delay: 0.2, speed_lag: 0.6, steering_lag: 0.25, max_steering_rate: 0.5}
    mission.approaches: 1
  typical, ft_c2vf + precise: {field: ft_c2vf, mission.approaches: 2}
  typical, the paper's pair: &paper
    field: {type: ft_c2vf, gamma: 0.5, radius: 5.2}
    law: {type: saturation_free, alpha: 0.66, beta: 0.45, k_v: 0.95, mu: 5.2, smoothing: 0.08, soft_start: 0.45}
    mission.approaches: 2
  typical, the paper's pair, uncompensated: {<<: *paper, compensate: false}
