vfnav_tests(map
  body_distance_test.cpp
  detour_test.cpp
  distance_test.cpp
  footprint_test.cpp
  motion_check_test.cpp
  moving_points_test.cpp
  obstacle_layer_test.cpp
  peer_geometry.cpp
  pose_correction_test.cpp
  reading_test.cpp
  replan_test.cpp)
# Apart, so that the compiler's cache keeps it when a test changes.
set_source_files_properties(peer_geometry.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
