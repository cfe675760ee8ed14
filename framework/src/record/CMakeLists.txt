vfnav_module(record
  folder.cpp
  log_writer.cpp
  summary_json.cpp
  LIBRARIES nlohmann_json::nlohmann_json)
