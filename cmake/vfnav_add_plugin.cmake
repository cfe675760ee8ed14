# vfnav_tune_for_ticks(<target>...)
#
# For code that runs in every tick. GCC pairs a Vec2's x and y in one register by way of the stack,
# which makes the processor wait: it costs a fifth of a field's time.
function(vfnav_tune_for_ticks)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE
      $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize -fno-plt>)
  endforeach()
endfunction()

# vfnav_add_plugin(<target> <source>...)
#
# Builds a plugin library, <target>.so. Link whatever else it needs with
# target_link_libraries(<target> PRIVATE ...).
function(vfnav_add_plugin target)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE vfnav::sdk)
  vfnav_tune_for_ticks(${target})
  set_target_properties(${target} PROPERTIES
    PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(VFNAV_PLUGIN_OUTPUT_DIRECTORY)
    set_target_properties(${target} PROPERTIES
      LIBRARY_OUTPUT_DIRECTORY ${VFNAV_PLUGIN_OUTPUT_DIRECTORY})
  endif()
  set_property(GLOBAL APPEND PROPERTY VFNAV_PLUGINS ${target})
endfunction()
