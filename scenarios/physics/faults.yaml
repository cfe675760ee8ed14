# How often a car in MuJoCo really stops within the tolerance at its first approach, with the faults
# of real vehicles. The controller is told the backlash and the dead band only in their own rows.
version: 1
scenario: car.yaml
trials: 200
seed: 2026
sample:
  start.x: {uniform: [-10, 10]}
  start.y: {uniform: [-10, 10]}
  start.heading: {uniform: [-180 deg, 180 deg]}
variants:
  none: &once {mission.approaches: 1}
  gain:
    <<: *once
    sample: {sim.steering_gain: {choice: [0.9, 1.1]}}
  backlash: {<<: *once, vehicle.response.steering_backlash: 1.5 deg}
  dead band: {<<: *once, vehicle.response.dead_band: 0.1}
  heading offset:
    <<: *once
    sample: {sim.heading_offset: {choice: [-1 deg, 1 deg]}}
  # The pose itself may be 5 cm off, so this row has the usual three approaches.
  jumps: {sim.jumps: {radius: 0.05, period: 1}}
  mild:
    <<: *once
    sim:
      engine: {slope: 2 deg}
      pose_rate: 10
      pose_latency: 0.08
      noise: {position: 0.01, heading: 0.2 deg}
      wander: {position: 0.007, time_constant: 10}
      steering_backlash: 0.5 deg
      dead_band: 0.03
    sample:
      sim.heading_offset: {choice: [-0.3 deg, 0.3 deg]}
      sim.steering_gain: {choice: [0.97, 1.03]}
      sim.wheel_scale: {choice: [0.98, 1.02]}
      sim.engine.uphill: {uniform: [-180 deg, 180 deg]}
