# One program for the codecs, the adapters and the loop's parts, which saves compile time.
vfnav_tests(hardware
  dbc_test.cpp
  gnss_test.cpp
  mavlink_test.cpp
  serial_test.cpp
  transform_tree_test.cpp
  ../adapters/can_chassis_test.cpp
  ../adapters/pose_test.cpp
  ../adapters/profile_test.cpp
  ../adapters/reversing_profile_test.cpp
  ../adapters/vesc_chassis_test.cpp
  ../links/stream_test.cpp
  ../../framework/hardware/hardware_test.cpp
  LIBRARIES vfnav_links)

# For comparing with another DBC reader.
add_executable(dbc_decode dbc_decode.cpp)
target_link_libraries(dbc_decode PRIVATE vfnav_protocols)
set_target_properties(dbc_decode PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
