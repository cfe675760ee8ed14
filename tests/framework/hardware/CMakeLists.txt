vfnav_tests(hardware_loop
  gear_checks_test.cpp
  stall_monitor_test.cpp)

# It needs only a few plugins, so that ./dev tsan has little to build.
add_executable(test_threads threads_test.cpp ../map/layer_threads_test.cpp)
target_link_libraries(test_threads PRIVATE test_support GTest::gtest_main)
add_dependencies(test_threads field_route law_precise vehicle_ackermann)
vfnav_register_tests(test_threads)
