vfnav_module(text
  csv.cpp
  csv_cells.cpp
  input_error.cpp
  log.cpp
  numbers.cpp
  output_file.cpp
  read_text.cpp
  suggest.cpp
  LIBRARIES spdlog::spdlog)
