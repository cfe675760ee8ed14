# The Python package, in the Tools layer. It is left out where Python cannot load it: a library that
# is built with a sanitizer needs a program that is too.
option(VFNAV_PYTHON "Build the Python package, if Python's and pybind11's headers are found" ON)
if(NOT VFNAV_PYTHON OR VFNAV_SANITIZE OR VFNAV_TSAN)
  return()
endif()

set(wanted QUIET)
if(VFNAV_DEVELOPER)
  set(wanted REQUIRED)  # or its tests would be skipped
endif()
set(PYBIND11_NOPYTHON ON)
find_package(Python 3.10 ${wanted} COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.9 ${wanted} CONFIG)
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(WARNING "Python's or pybind11's headers were not found, so the Python package is not built")
  return()
endif()

# What the package does, in plain C++. Only the binding sees pybind11, which is slow to compile.
add_library(vfnav_facade OBJECT
  facade/grid.cpp
  facade/request.cpp
  facade/run.cpp
  facade/study.cpp
  facade/vector_sample.cpp)
target_link_libraries(vfnav_facade PRIVATE vfnav_internal)

Python_add_library(vfnav_python MODULE WITH_SOABI
  binding/call.cpp
  binding/gil.cpp
  binding/module.cpp
  binding/navigator.cpp
  binding/prototypes.cpp)
target_link_libraries(vfnav_python PRIVATE vfnav vfnav_facade vfnav_internal pybind11::headers)

set(package lib/python3/dist-packages/vfnav)
set_target_properties(vfnav_python PROPERTIES
  OUTPUT_NAME _native
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${package}
  INSTALL_RPATH "$ORIGIN/tree/lib;$ORIGIN/../../..")  # in a wheel, and in an installed tree
target_compile_definitions(vfnav_python PRIVATE VFNAV_VERSION="${PROJECT_VERSION}")
foreach(target vfnav_facade vfnav_python)
  set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE .)
  target_compile_options(${target} PRIVATE -Og)  # the work is done in libvfnav or in Python
endforeach()
add_dependencies(vfnav_python ${bundled_plugins})

# The build tree has the package too, so that it serves without being installed.
file(GLOB sources CONFIGURE_DEPENDS vfnav/*.py vfnav/*.pyi vfnav/py.typed)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${package})
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK ${source} ${PROJECT_BINARY_DIR}/${package}/${name} SYMBOLIC)
endforeach()
install(TARGETS vfnav_python DESTINATION ${package})
install(FILES ${sources} DESTINATION ${package})
