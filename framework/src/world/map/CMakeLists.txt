vfnav_module(map
  body.cpp
  cast_ray.cpp
  distance_field.cpp
  known_space.cpp
  motion_detector.cpp
  obstacle_layer.cpp
  obstacle_map.cpp
  placed_body.cpp
  pose_correction.cpp
  regions.cpp
  shapes.cpp
  snapshot.cpp
  surface_points.cpp
  surface_update.cpp
  sweep.cpp
  swept_clearance.cpp
  PUBLIC motion)
