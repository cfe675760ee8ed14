find_package(TBB REQUIRED)

vfnav_module(study
  cases.cpp
  describe.cpp
  folder.cpp
  free_pose.cpp
  journal.cpp
  keys.cpp
  load.cpp
  results.cpp
  runner.cpp
  sampler.cpp
  setting.cpp
  statistics.cpp
  summary_json.cpp
  table.cpp
  trial.cpp
  PUBLIC metrics process record scenario
  PRIVATE sim
  LIBRARIES Boost::headers TBB::tbb nlohmann_json::nlohmann_json)
