vfnav_module(control
  controller.cpp
  mission.cpp
  outcome.cpp
  planner.cpp
  tolerance.cpp)
