# libFuzzer targets, as a project of their own that clang builds: ./dev fuzz.
cmake_minimum_required(VERSION 3.22)
project(vfnav_fuzz LANGUAGES CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(checks -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${checks} -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS)
add_link_options(${checks})
include_directories(${root}/framework/include ${root}/framework/src/base ${root}/framework/src/world
  ${root}/vehicles)
find_package(fmt REQUIRED)
find_library(GeographicLib_LIBRARY NAMES GeographicLib Geographic REQUIRED)

# vfnav_fuzzer(<name> <source, from the root>... [LIBRARIES <library>...])
# Builds <name>_fuzz.cpp with just those sources. Its first inputs are the files in seeds/<name>.
function(vfnav_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 fuzzer "" "" LIBRARIES)
  list(TRANSFORM fuzzer_UNPARSED_ARGUMENTS PREPEND ${root}/)
  add_executable(${name} ${name}_fuzz.cpp ${fuzzer_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE fmt::fmt ${fuzzer_LIBRARIES})
endfunction()

vfnav_fuzzer(dbc vehicles/protocols/dbc.cpp vehicles/protocols/dbc_reader.cpp)
vfnav_fuzzer(mavlink vehicles/protocols/mavlink.cpp)
vfnav_fuzzer(nmea vehicles/protocols/nmea.cpp)
vfnav_fuzzer(novatel vehicles/protocols/novatel.cpp)
vfnav_fuzzer(slcan vehicles/protocols/can_frame.cpp)
vfnav_fuzzer(vesc vehicles/protocols/vesc.cpp)

file(GLOB waypoint_readers RELATIVE ${root} ${root}/framework/src/world/waypoints/*.cpp)
set(text framework/src/base/text)
set(config framework/src/base/config)
vfnav_fuzzer(waypoints ${waypoint_readers} framework/src/base/geo/local_frame.cpp
  ${config}/node.cpp ${config}/values.cpp ${config}/yaml_reader.cpp
  ${text}/csv.cpp ${text}/csv_cells.cpp ${text}/input_error.cpp ${text}/input_files.cpp
  ${text}/numbers.cpp ${text}/read_text.cpp ${text}/suggest.cpp
  LIBRARIES nettle pugixml yaml-cpp ${GeographicLib_LIBRARY})
