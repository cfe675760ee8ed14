# Bytes to values and back, with no input or output, for the adapters, benchmarks and fuzzers.
add_library(vfnav_protocols STATIC
  can_frame.cpp
  dbc.cpp
  dbc_reader.cpp
  mavlink.cpp
  nmea.cpp
  novatel.cpp
  transform_tree.cpp
  vesc.cpp)
target_include_directories(vfnav_protocols PUBLIC ..)
target_link_libraries(vfnav_protocols PUBLIC fmt::fmt vfnav::sdk)
set_target_properties(vfnav_protocols PROPERTIES CXX_VISIBILITY_PRESET hidden)
