add_library(vfnav_motion_headers INTERFACE)
target_include_directories(vfnav_motion_headers INTERFACE ..)
