vfnav_module(embed
  navigator.cpp)
