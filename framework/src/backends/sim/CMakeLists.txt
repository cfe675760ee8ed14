vfnav_module(sim
  dynamics.cpp
  simulation.cpp
  simulator.cpp
  PUBLIC metrics scenario
  PRIVATE motion
  LIBRARIES Boost::headers)
