vfnav_tests(framework
  config/overrides_test.cpp
  control/allocation_test.cpp
  control/controller_test.cpp
  control/mission_test.cpp
  embed/duration_test.cpp
  embed/navigator_test.cpp
  metrics/metrics_test.cpp
  scenario/bad_input_test.cpp
  sdk/dual_test.cpp
  study/load_test.cpp
  study/statistics_test.cpp
  text/csv_test.cpp)

vfnav_tests(sim
  sim/dynamics_test.cpp
  sim/engines_test.cpp
  sim/faults_test.cpp
  sim/lidar_test.cpp
  sim/live_record_test.cpp)

vfnav_tests(missions
  control/climb_test.cpp
  waypoints/geographic_scenario_test.cpp
  waypoints/ground_station_test.cpp
  waypoints/mission_fence_test.cpp
  waypoints/waypoint_file_test.cpp)

vfnav_tests(paths
  metrics/cross_track_test.cpp
  paths/smoothing_test.cpp
  paths/speeds_test.cpp
  paths/wind_warnings_test.cpp)

vfnav_tests(response
  control/calibration_test.cpp
  control/estimator_test.cpp
  control/standstill_test.cpp
  control/stopping_test.cpp
  control/wind_test.cpp
  scenario/real_response_test.cpp)

vfnav_tests(gears
  control/live_test.cpp
  control/manoeuvre_test.cpp)

# Only control and the layers above it, so that a use of anything else fails to link.
add_executable(test_control_alone control/standalone_test.cpp)
target_link_libraries(test_control_alone PRIVATE
  vfnav_control vfnav_map vfnav_control_headers vfnav_motion_headers fmt::fmt GTest::gtest_main)
vfnav_register_tests(test_control_alone)

vfnav_tests(navigator
  embed/changes_test.cpp
  embed/corrections_test.cpp
  embed/geofence_test.cpp
  embed/interruptions_test.cpp
  embed/requests_test.cpp)
