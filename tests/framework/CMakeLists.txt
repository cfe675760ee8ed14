vfnav_tests(framework
  sim/dynamics_test.cpp
  text/csv_test.cpp)

vfnav_tests(missions
  control/climb_test.cpp
  waypoints/geographic_scenario_test.cpp
  waypoints/waypoint_file_test.cpp)
