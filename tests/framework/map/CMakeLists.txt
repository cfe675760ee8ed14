vfnav_tests(map
  detour_test.cpp
  distance_test.cpp
  motion_check_test.cpp
  reading_test.cpp)
