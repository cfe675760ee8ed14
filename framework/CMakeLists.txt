# The headers that plugins are written against. They need no library.
add_library(vfnav_sdk INTERFACE)
add_library(vfnav::sdk ALIAS vfnav_sdk)
target_include_directories(vfnav_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(vfnav_sdk INTERFACE cxx_std_20)
target_link_libraries(vfnav_sdk INTERFACE Eigen3::Eigen)

# The framework's own headers, for the command line, the benchmarks and the tests.
add_library(vfnav_internal INTERFACE)
target_include_directories(vfnav_internal INTERFACE src)
target_link_libraries(vfnav_internal INTERFACE vfnav::sdk fmt::fmt Threads::Threads)

add_library(vfnav SHARED)
add_library(vfnav::vfnav ALIAS vfnav)
target_link_libraries(vfnav PUBLIC vfnav::sdk)

# One folder of src/. Each is its own target so that a unity build compiles it as one unit.
function(vfnav_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" LIBRARIES)
  add_library(vfnav_${name} OBJECT ${module_UNPARSED_ARGUMENTS})
  target_link_libraries(vfnav_${name} PRIVATE vfnav_internal ${module_LIBRARIES})
  target_link_libraries(vfnav PRIVATE vfnav_${name})
endfunction()

add_subdirectory(src/base/motion)
add_subdirectory(src/check)
add_subdirectory(src/config)
add_subdirectory(src/control)
add_subdirectory(src/embed)
add_subdirectory(src/geo)
add_subdirectory(src/hardware)
add_subdirectory(src/identify)
add_subdirectory(src/lines)
add_subdirectory(src/map)
add_subdirectory(src/metrics)
add_subdirectory(src/plugins)
add_subdirectory(src/record)
add_subdirectory(src/report)
add_subdirectory(src/run)
add_subdirectory(src/scenario)
add_subdirectory(src/schema)
add_subdirectory(src/sim)
add_subdirectory(src/study)
add_subdirectory(src/text)
add_subdirectory(src/waypoints)

vfnav_tune_for_ticks(vfnav_control vfnav_metrics vfnav_sim)

add_subdirectory(cli)
