add_library(test_support STATIC support.cpp)
target_include_directories(test_support PUBLIC ..)
target_compile_definitions(test_support PRIVATE
  VFNAV_SOURCE_DIR="${PROJECT_SOURCE_DIR}" VFNAV_TEST_PLUGINS="${PROJECT_BINARY_DIR}/tests/plugins")
target_link_libraries(test_support PUBLIC vfnav vfnav_allocations vfnav_internal GTest::gmock)

# Plugins that misbehave on purpose, built as a stranger's are but kept from the bundled ones.
set(VFNAV_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/plugins)
vfnav_add_plugin(misbehaving misbehaving_plugins.cpp)
add_dependencies(test_support misbehaving)
