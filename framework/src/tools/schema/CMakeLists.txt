vfnav_module(schema
  json_schema.cpp
  outline.cpp
  reference_page.cpp
  PUBLIC scenario
  PRIVATE study
  LIBRARIES nlohmann_json::nlohmann_json)
# Nothing here is hot, and the JSON library is slow to compile optimised.
target_compile_options(vfnav_schema PRIVATE -O0)
