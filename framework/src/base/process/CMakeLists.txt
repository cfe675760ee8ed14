vfnav_module(process
  signals.cpp)
