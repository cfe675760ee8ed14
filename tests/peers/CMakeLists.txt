# Other people's implementations of the wire, for the end-to-end tests to talk to.
find_library(FastDDS_LIBRARY fastrtps)
find_library(FastCDR_LIBRARY fastcdr)
if(TARGET adapter_ros2 AND FastDDS_LIBRARY AND FastCDR_LIBRARY AND NOT VFNAV_SANITIZE)
  add_executable(fast_dds_robot fast_dds_robot.cpp)
  target_compile_options(fast_dds_robot PRIVATE -O0)
  target_link_libraries(fast_dds_robot PRIVATE ${FastDDS_LIBRARY} ${FastCDR_LIBRARY} Threads::Threads)
  set_target_properties(fast_dds_robot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
