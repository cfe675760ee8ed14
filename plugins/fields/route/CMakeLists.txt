# The geometry, apart from the plugin so that the tests can link to it.
add_library(route_geometry STATIC
  connect.cpp
  detour/body.cpp
  detour/chain.cpp
  detour/detour.cpp
  detour/free_space.cpp
  detour/gates.cpp
  detour/heuristic.cpp
  detour/search.cpp
  detour/smoothing.cpp
  detour/tree.cpp
  gears/connections.cpp
  gears/manoeuvre.cpp
  gears/open_plan.cpp
  gears/segmented_path.cpp
  gears/transitions.cpp
  line_plan.cpp
  path.cpp
  pose_plan.cpp
  series/node_search.cpp
  series/nodes.cpp
  series/passage.cpp
  series/polyline.cpp
  series/series_plan.cpp
  series/shortcuts.cpp
  series/swerves.cpp
  simple_ways.cpp
  wind_fit.cpp)
target_include_directories(route_geometry INTERFACE ..)
target_link_libraries(route_geometry PUBLIC vfnav::sdk vfnav_motion_headers PRIVATE vfnav_motion)
set_target_properties(route_geometry PROPERTIES CXX_VISIBILITY_PRESET hidden)
vfnav_tune_for_ticks(route_geometry)

vfnav_add_plugin(field_route plugin.cpp)
target_link_libraries(field_route PRIVATE route_geometry)
