vfnav_module(process
  crash_report.cpp
  crashes.cpp
  signals.cpp
  PRIVATE text)
