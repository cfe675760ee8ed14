find_path(CycloneDDS_INCLUDE_DIR dds/dds.h)
find_library(CycloneDDS_LIBRARY ddsc)
find_program(CycloneDDS_IDLC idlc)
if(NOT CycloneDDS_INCLUDE_DIR OR NOT CycloneDDS_LIBRARY OR NOT CycloneDDS_IDLC)
  message(STATUS "No ros2 adapters: they need cyclonedds-dev and cyclonedds-tools")
  return()
endif()

# At configure time, so that clang-tidy finds the header before any build. -t leaves out the
# XTypes description, which would differ from ROS 2's in the names of the members.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated}/new)
execute_process(COMMAND ${CycloneDDS_IDLC} -t -x final -f case-sensitive
  ${CMAKE_CURRENT_SOURCE_DIR}/messages.idl
  WORKING_DIRECTORY ${generated}/new COMMAND_ERROR_IS_FATAL ANY)
foreach(file messages.c messages.h)
  file(COPY_FILE ${generated}/new/${file} ${generated}/${file} ONLY_IF_DIFFERENT)
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS messages.idl)

enable_language(C)
add_library(ros2_messages STATIC ${generated}/messages.c)
set_target_properties(ros2_messages PROPERTIES
  COMPILE_OPTIONS "" C_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(ros2_messages SYSTEM PUBLIC ${generated} ${CycloneDDS_INCLUDE_DIR})
target_link_libraries(ros2_messages PUBLIC ${CycloneDDS_LIBRARY})

vfnav_add_plugin(adapter_ros2
  commands.cpp
  discovery.cpp
  live_emulators.cpp
  live_node.cpp
  participant.cpp
  plugins.cpp
  robot_emulator.cpp
  ros2_chassis.cpp
  ros2_goals.cpp
  ros2_lidar.cpp
  ros2_map.cpp
  ros2_pose.cpp
  transforms.cpp)
target_include_directories(adapter_ros2 PRIVATE ../..)
target_link_libraries(adapter_ros2 PRIVATE ros2_messages vfnav_motion_headers vfnav_protocols)
# Cyclone DDS leaves handlers behind for the exit of threads, so it must not be unloaded.
target_link_options(adapter_ros2 PRIVATE -Wl,-z,nodelete)
