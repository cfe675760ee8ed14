# vfnav_add_plugin(<target> <source>...)
#
# Builds a plugin library, <target>.so. Link whatever else it needs with
# target_link_libraries(<target> PRIVATE ...).
function(vfnav_add_plugin target)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE vfnav::sdk)
  # GCC pairs a Vec2's halves by way of the stack, which stalls: a fifth of a field's time.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
  set_target_properties(${target} PROPERTIES
    PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(VFNAV_PLUGIN_OUTPUT_DIRECTORY)
    set_target_properties(${target} PROPERTIES
      LIBRARY_OUTPUT_DIRECTORY ${VFNAV_PLUGIN_OUTPUT_DIRECTORY})
  endif()
  set_property(GLOBAL APPEND PROPERTY VFNAV_PLUGINS ${target})
endfunction()
