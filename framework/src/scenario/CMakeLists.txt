vfnav_module(scenario
  default_timeout.cpp
  describe.cpp
  hardware.cpp
  hardware_keys.cpp
  keys.cpp
  list_waypoints.cpp
  load.cpp
  misplaced_keys.cpp
  path_keys.cpp
  path_points.cpp
  path_speeds.cpp
  read_altitudes.cpp
  read_footprint.cpp
  read_geofence.cpp
  read_lidar.cpp
  read_mission.cpp
  read_obstacles.cpp
  read_path.cpp
  read_sim.cpp
  read_vehicle.cpp
  real_response.cpp
  settings.cpp
  sim_keys.cpp
  slow_speeds.cpp
  wind_warnings.cpp
  PUBLIC control geo plugins
  PRIVATE map_files motion paths waypoints)
