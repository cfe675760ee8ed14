vfnav_module(identify
  advice.cpp
  course_fit.cpp
  drive.cpp
  fit.cpp
  least_squares.cpp
  log_columns.cpp
  response_model.cpp
  run_records.cpp
  user_log.cpp
  PUBLIC scenario
  PRIVATE motion record)
