vfnav_module(identify
  advice.cpp
  drive.cpp
  fit.cpp
  least_squares.cpp
  PUBLIC scenario
  PRIVATE motion record)
