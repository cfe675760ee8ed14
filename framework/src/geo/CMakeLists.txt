vfnav_module(geo
  local_frame.cpp
  wind_triangle.cpp
  LIBRARIES ${GeographicLib_LIBRARY})
