# ./dev tidy names the headers of the clang-tidy that it runs, and builds this plugin for it.
if(VFNAV_CLANG_HEADERS)
  add_library(own_code_only MODULE EXCLUDE_FROM_ALL own_code_only.cpp)
  target_include_directories(own_code_only SYSTEM PRIVATE ${VFNAV_CLANG_HEADERS})
  target_compile_options(own_code_only PRIVATE -O0 -fno-rtti)
  set_target_properties(own_code_only PROPERTIES
    PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
