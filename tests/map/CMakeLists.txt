vfnav_tests(map
  distance_test.cpp
  motion_check_test.cpp
  reading_test.cpp)
