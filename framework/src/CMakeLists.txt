# The layers, in order. Each uses only those above it; cmake/modules.cmake enforces that.

# Base: text, configuration, geodesy and the mathematics of motion
add_subdirectory(base/text)
add_subdirectory(base/process)
add_subdirectory(base/config)
add_subdirectory(base/geo)
add_subdirectory(base/motion)

# World: maps, paths and mission files
add_subdirectory(world/map)
add_subdirectory(world/map_files)
add_subdirectory(world/paths)
add_subdirectory(world/waypoints)

# Control: the tick and its planning, with no YAML and no plugin loading
add_subdirectory(control)

# Scenario: reads and checks a file, loads plugins, and builds the settings of control
add_subdirectory(scenario/plugins)
add_subdirectory(scenario)

# Backends: what drives the tick, and what they share to score and record it
add_subdirectory(backends/metrics)
add_subdirectory(backends/record)
add_subdirectory(backends/sim)
add_subdirectory(backends/hardware)
add_subdirectory(backends/embed)

# Tools: what the commands do
add_subdirectory(tools/run)
add_subdirectory(tools/study)
add_subdirectory(tools/check)
add_subdirectory(tools/identify)
add_subdirectory(tools/schema)
add_subdirectory(tools/report)

vfnav_tune_for_ticks(vfnav_control vfnav_metrics vfnav_sim)
# The tick is made of many small parts, and the calls between them would cost several per cent of it.
target_compile_options(vfnav_control PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:--param=max-inline-insns-auto=150>)

# These spend little time in their own code, and take a quarter less time to compile like this.
if(CMAKE_BUILD_TYPE STREQUAL Release AND NOT VFNAV_SANITIZE AND NOT VFNAV_TSAN)
  foreach(module process config waypoints plugins scenario record hardware embed run study check
      report)
    target_compile_options(vfnav_${module} PRIVATE -O1)
  endforeach()
endif()
