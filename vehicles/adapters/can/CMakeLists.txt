vfnav_add_plugin(chassis_can
  chassis.cpp
  emulator.cpp
  messages.cpp
  monitor.cpp
  profile.cpp
  profile_entry.cpp
  read_profile.cpp
  reversing.cpp
  units.cpp)
target_link_libraries(chassis_can PRIVATE vfnav_links vfnav_motion_headers ${CMAKE_DL_LIBS})
