# Plugins that break their contract, and libraries that cannot be loaded, for the end-to-end tests.
set(VFNAV_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/flawed)
vfnav_add_plugin(flawed flawed_plugins.cpp)
target_compile_options(flawed PRIVATE -O0)

# Its folder is on no search path.
add_library(absent SHARED unloadable.cpp)
set_target_properties(absent PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/absent)

set(VFNAV_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/unloadable)
foreach(fault missing_dependency no_entry_point other_version throws undefined_symbol)
  vfnav_add_plugin(${fault} unloadable.cpp)
  string(TOUPPER ${fault} macro)
  target_compile_definitions(${fault} PRIVATE ${macro})
  set_target_properties(${fault} PROPERTIES SKIP_BUILD_RPATH ON)
endforeach()
target_link_libraries(missing_dependency PRIVATE absent)
