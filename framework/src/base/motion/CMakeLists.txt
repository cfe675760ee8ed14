vfnav_module(motion
  dubins.cpp)
