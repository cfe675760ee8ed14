vfnav_tests(framework
  sim/dynamics_test.cpp)
