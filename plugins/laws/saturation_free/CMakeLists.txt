vfnav_add_plugin(law_saturation_free plugin.cpp)
target_link_libraries(law_saturation_free PRIVATE fmt::fmt)
