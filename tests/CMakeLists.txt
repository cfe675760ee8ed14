find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(support)

# One folder's tests, as one program: test_<name>.
function(vfnav_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" LIBRARIES)
  add_executable(test_${name} ${tests_UNPARSED_ARGUMENTS})
  target_link_libraries(test_${name} PRIVATE test_support GTest::gtest_main ${tests_LIBRARIES})
  target_compile_options(test_${name} PRIVATE -O0)  # the code under test is still optimised
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_dependencies(test_${name} ${bundled_plugins})
  # The slowest test takes under a minute with sanitizers, so the timeout catches only a hang.
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 240)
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
