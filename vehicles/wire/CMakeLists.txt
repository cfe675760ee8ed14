# Bytes to values and back, with no input or output, for the adapters, benchmarks and fuzzers.
add_library(vfnav_wire STATIC
  can_frame.cpp
  dbc.cpp
  dbc_reader.cpp
  mavlink.cpp
  nmea.cpp
  novatel.cpp
  vesc.cpp)
target_include_directories(vfnav_wire PUBLIC ..)
target_link_libraries(vfnav_wire PUBLIC fmt::fmt)
set_target_properties(vfnav_wire PROPERTIES CXX_VISIBILITY_PRESET hidden)
