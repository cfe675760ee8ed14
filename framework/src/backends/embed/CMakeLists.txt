vfnav_module(embed
  control_desk.cpp
  load.cpp
  navigator.cpp
  status.cpp
  PRIVATE scenario)
