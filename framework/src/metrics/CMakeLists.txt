vfnav_module(metrics
  clearance_watch.cpp
  dubins.cpp
  histogram.cpp
  reference_curvature.cpp
  scorecard.cpp)
