#include "adapters/ros2/ros2_chassis.hpp"
#include "adapters/ros2/ros2_pose.hpp"

VFNAV_EXPORT(vfnav::plugin<vfnav::ros2::Ros2Chassis>(
                 "ros2", "A ROS 2 robot, by Twist, TwistStamped or AckermannDriveStamped over DDS"),
             vfnav::plugin<vfnav::ros2::Ros2Pose>("ros2", "A ROS 2 Odometry topic, over DDS"))
