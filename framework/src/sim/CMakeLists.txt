vfnav_module(sim
  dynamics.cpp
  simulation.cpp
  simulator.cpp)
