vfnav_add_plugin(law_precise plugin.cpp)
