vfnav_module(plugins
  choice.cpp
  installation.cpp
  library.cpp
  registry.cpp
  PUBLIC config
  PRIVATE motion
  LIBRARIES Boost::headers ${CMAKE_DL_LIBS})
