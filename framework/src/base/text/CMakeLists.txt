find_library(NETTLE_LIBRARY nettle REQUIRED)  # for SHA-256

vfnav_module(text
  csv.cpp
  csv_cells.cpp
  input_error.cpp
  input_files.cpp
  log.cpp
  numbers.cpp
  output_file.cpp
  read_text.cpp
  suggest.cpp
  LIBRARIES spdlog::spdlog ${NETTLE_LIBRARY})
