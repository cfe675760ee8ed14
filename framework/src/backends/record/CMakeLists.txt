vfnav_module(record
  driven_scenario.cpp
  folder.cpp
  live_reader.cpp
  live_record.cpp
  log_reader.cpp
  log_writer.cpp
  provenance.cpp
  read_json.cpp
  scenario_record.cpp
  summary_json.cpp
  track_geojson.cpp
  PUBLIC metrics scenario text
  PRIVATE map_files motion
  LIBRARIES nlohmann_json::nlohmann_json)
target_compile_definitions(vfnav_record PRIVATE VFNAV_VERSION="${PROJECT_VERSION}")
