vfnav_module(hardware
  deadline_timer.cpp
  devices.cpp
  dry_run.cpp
  emulation.cpp
  input_writer.cpp
  loop.cpp
  pose_tracker.cpp
  realtime.cpp
  recorder.cpp
  rehearsal.cpp
  run_hardware.cpp
  run_outcome.cpp
  safety_checks.cpp
  schedule.cpp
  settings.cpp
  stall_monitor.cpp
  status_display.cpp
  tracking_monitor.cpp
  watchdog.cpp
  PUBLIC motion process record sim
  LIBRARIES Boost::boost)
