vfnav_module(scenario
  describe.cpp
  keys.cpp
  load.cpp
  read_mission.cpp
  read_vehicle.cpp)
