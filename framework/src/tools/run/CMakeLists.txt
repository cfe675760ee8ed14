vfnav_module(run
  run_simulation.cpp
  PUBLIC metrics record scenario
  PRIVATE process sim)
