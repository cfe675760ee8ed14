vfnav_module(config
  node.cpp
  overrides.cpp
  section.cpp
  values.cpp
  yaml_reader.cpp
  yaml_writer.cpp
  LIBRARIES yaml-cpp)
