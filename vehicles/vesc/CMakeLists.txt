vfnav_add_plugin(chassis_vesc chassis.cpp emulator.cpp)
target_link_libraries(chassis_vesc PRIVATE vfnav_links)
