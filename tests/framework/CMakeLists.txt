vfnav_tests(framework
  config/overrides_test.cpp
  control/allocation_test.cpp
  control/controller_test.cpp
  control/mission_test.cpp
  embed/navigator_test.cpp
  metrics/metrics_test.cpp
  scenario/bad_input_test.cpp
  sim/dynamics_test.cpp
  study/load_test.cpp
  study/statistics_test.cpp
  text/csv_test.cpp)

vfnav_tests(missions
  control/climb_test.cpp
  waypoints/geographic_scenario_test.cpp
  waypoints/waypoint_file_test.cpp)

vfnav_tests(response
  control/estimator_test.cpp
  control/stopping_test.cpp
  control/wind_test.cpp)
