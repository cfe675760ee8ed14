# Apart, so that tests can link to it too.
add_library(vfnav_allocations OBJECT allocation_count.cpp)
target_include_directories(vfnav_allocations INTERFACE .)
target_compile_definitions(vfnav_allocations PRIVATE $<$<BOOL:${VFNAV_SANITIZE}>:VFNAV_SANITIZE>)

add_executable(vfnav_cli
  check_command.cpp
  command.cpp
  emulate_command.cpp
  identify_command.cpp
  main.cpp
  new_command.cpp
  plugins_command.cpp
  ranks.cpp
  report_command.cpp
  run_command.cpp
  run_result.cpp
  schema_command.cpp
  study_command.cpp
  validate_command.cpp)
set_target_properties(vfnav_cli PROPERTIES OUTPUT_NAME vfnav)
target_compile_definitions(vfnav_cli PRIVATE VFNAV_VERSION="${PROJECT_VERSION}")
target_link_libraries(vfnav_cli PRIVATE vfnav vfnav_allocations vfnav_internal CLI11::CLI11)
# Nothing here is hot, and CLI11 takes three times as long to compile optimised.
target_compile_options(vfnav_cli PRIVATE -O0)

option(VFNAV_MPI "Let mpirun spread a study over machines, if MPI is installed" ON)
if(VFNAV_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(VFNAV_MPI AND MPI_FOUND)
  target_link_libraries(vfnav_cli PRIVATE MPI::MPI_CXX)
  target_compile_definitions(vfnav_cli PRIVATE VFNAV_WITH_MPI)
endif()
