vfnav_tests(map
  body_distance_test.cpp
  detour_test.cpp
  distance_test.cpp
  motion_check_test.cpp
  reading_test.cpp)
