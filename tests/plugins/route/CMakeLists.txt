vfnav_tests(route
  connect_test.cpp
  drive_test.cpp
  headings_test.cpp
  LIBRARIES route_geometry)
