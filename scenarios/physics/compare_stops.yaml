# `precise` beside the trackers that are commonly used, on the MuJoCo car with mild faults.
version: 1
scenario: car.yaml
trials: 200
seed: 2026
sample:
  start.x: {uniform: [-10, 10]}
  start.y: {uniform: [-10, 10]}
  start.heading: {uniform: [-180 deg, 180 deg]}
  sim.heading_offset: {choice: [-0.3 deg, 0.3 deg]}
  sim.steering_gain: {choice: [0.97, 1.03]}
  sim.wheel_scale: {choice: [0.98, 1.02]}
  sim.engine.uphill: {uniform: [-180 deg, 180 deg]}
variants:
  precise: &mild
    mission.approaches: 1
    sim:
      engine: {slope: 2 deg}
      pose_rate: 10
      pose_latency: 0.08
      noise: {position: 0.01, heading: 0.2 deg}
      wander: {position: 0.007, time_constant: 10}
      steering_backlash: 0.5 deg
      dead_band: 0.03
  pure pursuit: {<<: *mild, law: pure_pursuit}
  Stanley: {<<: *mild, law: stanley}
  # Its field may pass the goal once on the way onto its circle, and its law plans no acceleration.
  the paper's pair:
    <<: *mild
    field: ft_c2vf
    law: saturation_free
    mission.approaches: 2
    vehicle.limits.max_acceleration: null
