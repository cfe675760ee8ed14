vfnav_add_plugin(law_trackers exports.cpp)
