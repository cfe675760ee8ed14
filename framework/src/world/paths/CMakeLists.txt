vfnav_module(paths
  chain.cpp
  fair.cpp
  outline.cpp
  smooth.cpp
  spline.cpp)
