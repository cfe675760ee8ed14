vfnav_module(metrics
  histogram.cpp
  loop_detector.cpp
  scorecard.cpp
  PUBLIC control map
  PRIVATE motion)
