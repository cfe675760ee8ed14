find_package(pugixml REQUIRED)
vfnav_module(waypoints
  gpx.cpp
  ground_station_files.cpp
  mission_items.cpp
  tables.cpp
  waypoint_file.cpp
  PUBLIC config geo text
  LIBRARIES pugixml::pugixml)
