vfnav_module(geo
  local_frame.cpp
  LIBRARIES ${GeographicLib_LIBRARY})
