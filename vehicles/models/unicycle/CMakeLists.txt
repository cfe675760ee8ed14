vfnav_add_plugin(vehicle_unicycle unicycle.cpp)
target_link_libraries(vehicle_unicycle PRIVATE fmt::fmt)
