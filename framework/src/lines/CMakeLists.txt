vfnav_module(lines
  chain.cpp
  fair.cpp
  outline.cpp
  smooth.cpp
  spline.cpp)
