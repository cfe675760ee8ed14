# The framework's modules, and the rule that keeps its layers apart.
#
# vfnav_module(<name> [<source>...] [PUBLIC <module>...] [PRIVATE <module>...]
#              [LIBRARIES <library>...])
#
# Makes the current folder a module, whose headers are included as "<name>/file.hpp". A module sees
# only the headers of the modules that it names: PUBLIC for those that its own headers include, and
# PRIVATE for those that only its sources do. It may name only modules that were declared before it,
# and src/CMakeLists.txt declares them layer by layer. So there can be no cycle.
#
# The targets are vfnav_<name>_headers, and vfnav_<name> for the objects, which are one unity build.
function(vfnav_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "PUBLIC;PRIVATE;LIBRARIES")
  foreach(used IN LISTS module_PUBLIC module_PRIVATE)
    if(NOT TARGET vfnav_${used}_headers)
      message(FATAL_ERROR "Module '${name}' may not use '${used}', which is not in an earlier layer "
        "or earlier in its own. See the layers in docs/how-to/development.md.")
    endif()
  endforeach()
  foreach(scope PUBLIC PRIVATE)
    list(TRANSFORM module_${scope} REPLACE "(.+)" "vfnav_\\1_headers")
  endforeach()

  # The parent folder would show the module's neighbours too, so a link stands in for it.
  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
  add_library(vfnav_${name}_headers INTERFACE)
  target_include_directories(vfnav_${name}_headers INTERFACE ${view})
  target_link_libraries(vfnav_${name}_headers INTERFACE vfnav::sdk ${module_PUBLIC})
  target_link_libraries(vfnav_internal INTERFACE vfnav_${name}_headers)

  add_library(vfnav_${name} OBJECT ${module_UNPARSED_ARGUMENTS})
  target_link_libraries(vfnav_${name} PRIVATE
    vfnav_${name}_headers ${module_PRIVATE} fmt::fmt Threads::Threads ${module_LIBRARIES})
  target_link_libraries(vfnav PRIVATE vfnav_${name})
endfunction()
