# Any pose from any other, to rest within 5 cm and 1° at the first approach, for any turning radius.
# A distance and two headings describe every pair of poses, apart from a translation and a rotation.
version: 1
scenario: pose_pair.yaml
trials: 100000
sample:
  vehicle.limits.min_turn_radius: {log_uniform: [0.5, 500]}
  vehicle.limits.max_speed: {log_uniform: [0.2, 2], times: vehicle.limits.min_turn_radius}
  vehicle.limits.max_yaw_rate: {log_uniform: [0.3, 3]}
  mission.waypoints.0.x: {log_uniform: [0.0001, 20], times: vehicle.limits.min_turn_radius}
  mission.waypoints.0.heading: {uniform: [-180 deg, 180 deg]}
  start.heading: {uniform: [-180 deg, 180 deg]}
