# A ROS 2 robot that is localised on a map. It drives to its waypoint, past a box that only its lidar
# sees, and then takes goals from RViz until Ctrl-C. Without the waypoint, it waits for a goal.
vehicle:
  type: unicycle
  clearance: 0.3
  turn_in_place: true
  limits: {max_speed: 0.8, max_yaw_rate: 1.5, min_turn_radius: 0.5, max_acceleration: 1}
  response: {delay: 0.05, speed_lag: 0.1, steering_lag: 0.1}
field: route
law: precise
lidar: {mount: {x: 0.1}}
mission:
  waypoints:
    - {x: 10, y: 2.5, heading: 0}
  tolerance: {position: 0.1, heading: 5 deg}
hardware:
  # Remove each localhost_only, unless the robot's nodes are also limited to localhost.
  chassis: {type: ros2, topic: /cmd_vel, message: twist, localhost_only: true}
  pose: {type: ros2, topic: /odom, frame: map, localhost_only: true}
  lidar: {type: ros2, topic: /scan, localhost_only: true}
  map: {type: ros2, topic: /map, localhost_only: true}
  goals: {type: ros2, topic: /goal_pose, plan: /plan, localhost_only: true}
  geofence: {radius: 20}
# Only a simulation and the emulator use these.
map: ../maps/workshop.yaml
start: {x: 3, y: 2.5, heading: 0}
sim:
  obstacles:
    - circle: {x: 6.5, y: 2.4, radius: 0.4}
