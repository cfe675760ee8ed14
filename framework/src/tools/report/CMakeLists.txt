# The pages' styles and scripts are compiled in, so that a report needs no file beside the program.
file(GLOB assets CONFIGURE_DEPENDS assets/*.css assets/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
set(entries "")
foreach(asset IN LISTS assets)
  cmake_path(GET asset FILENAME name)
  file(READ ${asset} content)
  string(APPEND entries "{\"${name}\", R\"asset(${content})asset\"},\n")
endforeach()
file(CONFIGURE OUTPUT assets.inc CONTENT "@entries@" @ONLY)

vfnav_module(report
  column_charts.cpp
  convergence.cpp
  field_pictures.cpp
  live_picture.cpp
  log_digest.cpp
  obstacle_picture.cpp
  overlay_report.cpp
  packed_series.cpp
  page.cpp
  run_report.cpp
  seen_cells.cpp
  streamlines.cpp
  study_obstacles.cpp
  study_report.cpp
  sweep_axes.cpp
  PUBLIC record study
  PRIVATE map_files schema
  LIBRARIES nlohmann_json::nlohmann_json)
target_include_directories(vfnav_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
