vfnav_add_plugin(field_ft_c2vf plugin.cpp)
target_link_libraries(field_ft_c2vf PRIVATE vfnav_motion_headers fmt::fmt)
