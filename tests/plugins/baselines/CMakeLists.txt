vfnav_tests(baselines baselines_test.cpp trackers_test.cpp)
