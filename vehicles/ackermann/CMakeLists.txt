vfnav_add_plugin(vehicle_ackermann ackermann.cpp)
target_link_libraries(vehicle_ackermann PRIVATE fmt::fmt)
