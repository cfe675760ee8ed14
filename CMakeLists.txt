cmake_minimum_required(VERSION 3.22)
project(vfnav VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Vector-field navigation for vehicles that cannot turn on the spot")

option(VFNAV_DEVELOPER "Build the tests, and treat warnings as errors" OFF)
option(VFNAV_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/build_settings.cmake)
include(cmake/modules.cmake)
include(cmake/precompile.cmake)
include(cmake/vfnav_add_plugin.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_library(GeographicLib_LIBRARY NAMES GeographicLib Geographic REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)

add_subdirectory(framework)
add_subdirectory(plugins)
add_subdirectory(vehicles)
add_subdirectory(engines)

# The program and its plugins, without the tests and the benchmarks.
get_property(bundled_plugins GLOBAL PROPERTY VFNAV_PLUGINS)
add_custom_target(product DEPENDS vfnav_cli ${bundled_plugins})

add_subdirectory(python)

# Before the tests, whose plugins are not bundled ones.
find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_subdirectory(bench)
else()
  message(WARNING "Google Benchmark was not found, so vfnav-bench is not built")
endif()

include(cmake/install.cmake)

if(VFNAV_DEVELOPER)
  enable_testing()
  add_subdirectory(tests)
endif()

vfnav_precompile_common_headers()
