# OMPL's own CMake package asks for Boost libraries that Debian does not install with it.
find_library(ompl_library ompl REQUIRED)
find_path(ompl_headers ompl/config.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7 REQUIRED)

vfnav_tests(route
  connect_test.cpp
  drive_test.cpp
  gears_test.cpp
  headings_test.cpp
  needless_loops_test.cpp
  ompl_test.cpp
  path_field_test.cpp
  path_mission_test.cpp
  short_moves_test.cpp
  speeds_test.cpp
  tight_places_test.cpp
  waypoints_test.cpp
  wind_missions_test.cpp
  LIBRARIES route_geometry ${ompl_library})
target_include_directories(test_route SYSTEM PRIVATE ${ompl_headers})
