vfnav_tests(framework
  sim/dynamics_test.cpp
  text/csv_test.cpp)
