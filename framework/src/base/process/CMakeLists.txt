vfnav_module(process
  crashes.cpp
  signals.cpp)
