vfnav_module(hardware
  bulletin.cpp
  deadline_timer.cpp
  emulation.cpp
  hazards.cpp
  input_writer.cpp
  loop.cpp
  obedience.cpp
  pose_tracker.cpp
  realtime.cpp
  recorder.cpp
  rig.cpp
  run_hardware.cpp
  watchdog.cpp
  PUBLIC motion record sim
  PRIVATE process
  LIBRARIES Boost::boost)
