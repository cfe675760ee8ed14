# find_package(vfnav) gives:
#   vfnav_add_plugin(<target> <source>...)   builds a plugin
#   vfnav::sdk                               the headers alone
#   vfnav::vfnav                             the library, for <vfnav/navigator.hpp>
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)

include("${CMAKE_CURRENT_LIST_DIR}/vfnav-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/vfnav_add_plugin.cmake")
