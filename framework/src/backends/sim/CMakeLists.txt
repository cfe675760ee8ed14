vfnav_module(sim
  dynamics.cpp
  hidden_obstacles.cpp
  lidar.cpp
  pose_error.cpp
  simulation.cpp
  simulator.cpp
  PUBLIC metrics motion scenario
  PRIVATE process
  LIBRARIES Boost::headers)
