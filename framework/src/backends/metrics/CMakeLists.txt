vfnav_module(metrics
  histogram.cpp
  scorecard.cpp
  PUBLIC control map
  PRIVATE motion)
