vfnav_module(map_files
  bmp.cpp
  image.cpp
  map_cache.cpp
  png.cpp
  ros_map.cpp
  PUBLIC map text
  PRIVATE config
  LIBRARIES PNG::PNG)
