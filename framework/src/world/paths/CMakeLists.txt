vfnav_module(paths
  chain.cpp
  corners.cpp
  fair.cpp
  outline.cpp
  polyline.cpp
  smooth.cpp
  speed_limits.cpp
  spline.cpp
  standstills.cpp
  PRIVATE motion)
