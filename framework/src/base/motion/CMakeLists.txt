vfnav_module(motion
  dubins.cpp
  reeds_shepp.cpp)
