vfnav_module(run
  run_simulation.cpp
  PUBLIC metrics scenario
  PRIVATE process record sim)
