add_executable(vfnav_cli
  command.cpp
  main.cpp
  plugins_command.cpp
  run_command.cpp
  validate_command.cpp)
set_target_properties(vfnav_cli PROPERTIES OUTPUT_NAME vfnav)
target_compile_definitions(vfnav_cli PRIVATE VFNAV_VERSION="${PROJECT_VERSION}")
target_link_libraries(vfnav_cli PRIVATE vfnav vfnav_internal CLI11::CLI11)
# Nothing here is hot, and CLI11 takes three times as long to compile optimised.
target_compile_options(vfnav_cli PRIVATE -O0)
