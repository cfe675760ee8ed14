# The headers that plugins are written against. They need no library.
add_library(vfnav_sdk INTERFACE)
add_library(vfnav::sdk ALIAS vfnav_sdk)
target_include_directories(vfnav_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(vfnav_sdk INTERFACE cxx_std_20)
target_link_libraries(vfnav_sdk INTERFACE Eigen3::Eigen)

# The headers of every module, for the command line, the benchmarks and the tests.
add_library(vfnav_internal INTERFACE)
target_link_libraries(vfnav_internal INTERFACE vfnav::sdk fmt::fmt Threads::Threads)

add_library(vfnav SHARED)
add_library(vfnav::vfnav ALIAS vfnav)
target_link_libraries(vfnav PUBLIC vfnav::sdk)

add_subdirectory(src)
add_subdirectory(cli)
