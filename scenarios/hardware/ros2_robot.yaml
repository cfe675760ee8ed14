# A robot with a ROS 2 driver that takes /cmd_vel and publishes /odom. vfnav needs no ROS install.
vehicle:
  type: unicycle
  limits: {max_speed: 0.5, min_turn_radius: 0.5}
field: route
law: precise
mission:
  waypoints:
    - {x: 2, y: 1, heading: 90 deg}
  tolerance: {position: 0.05, heading: 3 deg}
hardware:
  # Remove localhost_only, from both, unless the robot's nodes are also limited to localhost.
  chassis: {type: ros2, topic: /cmd_vel, message: twist, localhost_only: true}
  pose: {type: ros2, topic: /odom, localhost_only: true}
