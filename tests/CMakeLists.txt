find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(support)

# The largest seeded families, which the sanitizers leave out. Smaller tests run the same code.
set(largest_families AnyMission.Arrives* DrivableCurves.AreDrivenWithoutADetour*
  NearbyGoals.TheTypical* RouteDrive.ComesToRestOnGoalsNear*
  PathSmoothing.LongPaths* PathSmoothing.AMower*)
list(JOIN largest_families : largest_families)

# Gives a GoogleTest program's tests to CTest. The timeouts are long, and catch only a hang.
function(vfnav_register_tests program)
  target_compile_options(${program} PRIVATE -O0)  # the code under test is still optimised
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(NOT VFNAV_SANITIZE)
    gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
      PROPERTIES TIMEOUT 240)
    return()
  endif()
  # A sanitized process takes longer to start than most tests take to run. So each program runs in
  # two halves, rather than once for each test.
  foreach(half 0 1)
    add_test(NAME ${program}.${half} COMMAND ${program} --gtest_filter=-${largest_families})
    set_tests_properties(${program}.${half} PROPERTIES
      ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${half}" TIMEOUT 600)
  endforeach()
endfunction()

# One folder's tests, as one program: test_<name>.
function(vfnav_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" LIBRARIES)
  add_executable(test_${name} ${tests_UNPARSED_ARGUMENTS})
  target_link_libraries(test_${name} PRIVATE test_support GTest::gtest_main ${tests_LIBRARIES})
  add_dependencies(test_${name} ${bundled_plugins})
  vfnav_register_tests(test_${name})
endfunction()

add_subdirectory(framework)
add_subdirectory(lint)
add_subdirectory(peers)
add_subdirectory(plugins/baselines)
add_subdirectory(plugins/broken)
add_subdirectory(plugins/ft_c2vf)
add_subdirectory(plugins/research)
add_subdirectory(plugins/route)
add_subdirectory(vehicles/models)
add_subdirectory(vehicles/protocols)
add_subdirectory(framework/hardware)
add_subdirectory(framework/map)
