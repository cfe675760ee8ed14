vfnav_module(scenario
  describe.cpp
  headings.cpp
  keys.cpp
  load.cpp
  read_mission.cpp
  read_vehicle.cpp)
