vfnav_module(config
  node.cpp
  overrides.cpp
  plugin_files.cpp
  section.cpp
  values.cpp
  yaml_reader.cpp
  yaml_writer.cpp
  PUBLIC text
  LIBRARIES yaml-cpp)
