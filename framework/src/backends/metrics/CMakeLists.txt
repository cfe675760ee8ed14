vfnav_module(metrics
  cross_track.cpp
  histogram.cpp
  loop_detector.cpp
  scorecard.cpp
  shortcut_detector.cpp
  PUBLIC control map
  PRIVATE motion text)
