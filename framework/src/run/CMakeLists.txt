vfnav_module(run
  run_simulation.cpp
  signals.cpp)
