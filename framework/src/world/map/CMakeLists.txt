vfnav_module(map
  body.cpp
  distance_field.cpp
  obstacle_map.cpp
  placed_body.cpp
  regions.cpp
  shapes.cpp
  swept_clearance.cpp)
