vfnav_module(sim
  dynamics.cpp
  pose_error.cpp
  simulation.cpp
  simulator.cpp
  PUBLIC metrics motion scenario
  LIBRARIES Boost::headers)
