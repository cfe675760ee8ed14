vfnav_tests(hardware_loop
  stall_monitor_test.cpp)
