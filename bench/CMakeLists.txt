# main() and the timing, which every benchmark program shares.
add_library(bench_main OBJECT main.cpp timing.cpp)
target_include_directories(bench_main PUBLIC .)
target_link_libraries(bench_main PUBLIC vfnav vfnav_internal benchmark::benchmark)

# vfnav_bench_program(<name> <source>... [LIBRARIES <library>...])
# A peer that users should not have to install, such as OMPL, gets a program of its own.
function(vfnav_bench_program name)
  cmake_parse_arguments(PARSE_ARGV 1 program "" "" LIBRARIES)
  add_executable(${name} ${program_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE bench_main ${program_LIBRARIES})
  get_property(bundled_plugins GLOBAL PROPERTY VFNAV_PLUGINS)
  add_dependencies(${name} ${bundled_plugins})
endfunction()

vfnav_bench_program(vfnav-bench
  codec_bench.cpp
  control_bench.cpp
  cyclictest.cpp
  loop_bench.cpp
  route_bench.cpp
  simulated_lidar_bench.cpp
  study_bench.cpp
  workload.cpp)
# The peers that it inlines are compiled as the plugins are.
vfnav_tune_for_ticks(vfnav-bench)
target_link_libraries(vfnav-bench PRIVATE vfnav_links)

# The obstacle layer and replanning. It needs a map that is not part of the project, so it is built
# only on request.
vfnav_bench_program(vfnav-bench-live live_bench.cpp)
target_include_directories(vfnav-bench-live PRIVATE ${PROJECT_SOURCE_DIR}/tests)
set_target_properties(vfnav-bench-live PROPERTIES EXCLUDE_FROM_ALL ON)

# Routes on maps and parking, beside OMPL's planners. It runs for minutes, so it is built only on
# request.
find_library(ompl_library ompl)
find_path(ompl_headers ompl/config.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7)
if(VFNAV_DEVELOPER AND ompl_library AND ompl_headers)
  vfnav_bench_program(vfnav-bench-maps map_bench.cpp parking_bench.cpp rrt_star.cpp
    LIBRARIES ${ompl_library})
  target_include_directories(vfnav-bench-maps PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_include_directories(vfnav-bench-maps SYSTEM PRIVATE ${ompl_headers})
  target_compile_definitions(vfnav-bench-maps PRIVATE
    VFNAV_POSE_PAIRS="${PROJECT_SOURCE_DIR}/scenarios/maps/pose_pairs.yaml")
  set_target_properties(vfnav-bench-maps PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
