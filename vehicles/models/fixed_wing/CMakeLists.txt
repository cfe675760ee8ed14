vfnav_add_plugin(vehicle_fixed_wing fixed_wing.cpp)
target_link_libraries(vehicle_fixed_wing PRIVATE fmt::fmt)
