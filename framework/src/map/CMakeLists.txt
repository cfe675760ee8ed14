vfnav_module(map
  distance_field.cpp
  image.cpp
  occupancy.cpp
  png.cpp
  regions.cpp
  shapes.cpp
  site.cpp
  LIBRARIES PNG::PNG)
