# The installed tree, the CMake package and the .deb. The folders are the same on every system,
# because each part finds the others by a relative path, wherever the tree is moved.
include(CMakePackageConfigHelpers)

set(programs vfnav_cli)
if(TARGET vfnav-bench)
  list(APPEND programs vfnav-bench)
endif()
set_target_properties(${programs} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
set_target_properties(vfnav PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(vfnav_sdk PROPERTIES EXPORT_NAME sdk)

install(TARGETS ${programs} DESTINATION bin)
install(TARGETS vfnav vfnav_sdk EXPORT vfnav DESTINATION lib INCLUDES DESTINATION include)
install(TARGETS ${bundled_plugins} DESTINATION lib/vfnav/plugins)
install(DIRECTORY framework/include share DESTINATION .)
install(DIRECTORY scenarios examples DESTINATION share/vfnav
  PATTERN build EXCLUDE PATTERN runs EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/vfnav OPTIONAL)
install(FILES README.md DESTINATION share/doc/vfnav OPTIONAL)

# The build tree has the package and share/ too, so that it serves without being installed.
set(package lib/cmake/vfnav)
set(built_package ${PROJECT_BINARY_DIR}/${package})
write_basic_package_version_file(${built_package}/vfnav-config-version.cmake
  COMPATIBILITY SameMajorVersion)
foreach(file vfnav-config.cmake vfnav_add_plugin.cmake)
  configure_file(cmake/${file} ${built_package}/${file} COPYONLY)
  install(FILES cmake/${file} DESTINATION ${package})
endforeach()
install(FILES ${built_package}/vfnav-config-version.cmake DESTINATION ${package})
install(EXPORT vfnav NAMESPACE vfnav:: FILE vfnav-targets.cmake DESTINATION ${package})
export(EXPORT vfnav NAMESPACE vfnav:: FILE ${built_package}/vfnav-targets.cmake)
if(NOT EXISTS ${PROJECT_BINARY_DIR}/share)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/share ${PROJECT_BINARY_DIR}/share SYMBOLIC)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The vfnav developers" CACHE STRING "The .deb's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION
  "Takes a car, a field robot or a fixed-wing aircraft to an exact position and
heading by feedback, in simulation or on hardware. Fields, laws and vehicles
are plugins; the headers and the CMake package for writing more are included.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, libeigen3-dev, make")  # to build plugins
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libmujoco-dev, rt-tests")
if(TARGET vfnav_python)
  # The module does not link to Python, so the package installs without it.
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3-numpy")
  string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", python3-matplotlib")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/python/debian/prerm)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
endif()
include(CPack)
