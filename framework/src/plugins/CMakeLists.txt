vfnav_module(plugins
  choice.cpp
  registry.cpp
  LIBRARIES Boost::headers ${CMAKE_DL_LIBS})
