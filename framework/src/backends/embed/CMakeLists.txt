vfnav_module(embed
  navigator.cpp
  PRIVATE scenario)
