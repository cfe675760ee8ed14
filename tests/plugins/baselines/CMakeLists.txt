vfnav_tests(baselines baselines_test.cpp)
