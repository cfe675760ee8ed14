#include "adapters/ros2/ros2_chassis.hpp"
#include "adapters/ros2/ros2_goals.hpp"
#include "adapters/ros2/ros2_lidar.hpp"
#include "adapters/ros2/ros2_map.hpp"
#include "adapters/ros2/ros2_pose.hpp"

VFNAV_EXPORT(
    vfnav::plugin<vfnav::ros2::Ros2Chassis>(
        "ros2", "A ROS 2 robot that takes Twist, TwistStamped or AckermannDriveStamped, over DDS"),
    vfnav::plugin<vfnav::ros2::Ros2Pose>("ros2", "A ROS 2 Odometry topic and tf, over DDS"),
    vfnav::plugin<vfnav::ros2::Ros2Lidar>("ros2", "A ROS 2 LaserScan topic, over DDS"),
    vfnav::plugin<vfnav::ros2::Ros2Map>("ros2", "A ROS 2 OccupancyGrid topic, over DDS"),
    vfnav::plugin<vfnav::ros2::Ros2Goals>("ros2",
                                          "A ROS 2 PoseStamped topic such as RViz's, over DDS"))
