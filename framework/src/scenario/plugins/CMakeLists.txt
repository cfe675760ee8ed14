vfnav_module(plugins
  choice.cpp
  installation.cpp
  library.cpp
  registry.cpp
  PUBLIC config
  PRIVATE motion process
  LIBRARIES Boost::headers ${CMAKE_DL_LIBS})
