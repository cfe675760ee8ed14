vfnav_tests(vehicle_models models_test.cpp)
