vfnav_add_plugin(adapter_mavlink
  arduplane.cpp
  autopilot.cpp
  autopilot_emulator.cpp
  envelope.cpp
  hand_back.cpp
  link.cpp
  mavlink_chassis.cpp
  mavlink_pose.cpp
  stream_rates.cpp)
target_link_libraries(adapter_mavlink PRIVATE vfnav_links)
