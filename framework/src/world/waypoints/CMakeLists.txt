find_package(pugixml REQUIRED)
vfnav_module(waypoints
  commands.cpp
  destinations.cpp
  gpx.cpp
  ground_station_files.cpp
  jumps.cpp
  mission_items.cpp
  plan_fence.cpp
  route_points.cpp
  tables.cpp
  waypoint_file.cpp
  PUBLIC config geo text
  LIBRARIES pugixml::pugixml)
