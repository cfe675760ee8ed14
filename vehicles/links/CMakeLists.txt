# Serial ports, TCP, UDP and CAN buses, from the host's end and from an emulated device's.
add_library(vfnav_links STATIC
  can_bus.cpp
  device_end.cpp
  serial_port.cpp
  stream.cpp
  tcp.cpp
  udp.cpp)
target_link_libraries(vfnav_links PUBLIC vfnav_protocols vfnav::sdk)
set_target_properties(vfnav_links PROPERTIES CXX_VISIBILITY_PRESET hidden)
