vfnav_add_plugin(law_calibration plugin.cpp)
