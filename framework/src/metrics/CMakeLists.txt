vfnav_module(metrics
  dubins.cpp
  histogram.cpp
  reference_curvature.cpp
  scorecard.cpp)
