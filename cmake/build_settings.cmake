if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(CMAKE_UNITY_BUILD "Compile each target as one unit, in a third of the time" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

# The build tree is laid out like an installed one, so both find their plugins the same way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(VFNAV_PLUGIN_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/vfnav/plugins)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
  -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
  -fno-semantic-interposition -fno-math-errno
  -ffp-contract=off)  # no fused multiply-add, so that x86 and ARM round alike
if(VFNAV_DEVELOPER)
  # Where CXXFLAGS would put it, so that a demo with CXXFLAGS=-Werror shares compiled objects.
  string(APPEND CMAKE_CXX_FLAGS " -Werror")
endif()

if(VFNAV_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1 -D_GLIBCXX_ASSERTIONS")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

option(VFNAV_TSAN "Build with ThreadSanitizer" OFF)
if(VFNAV_TSAN)
  set(CMAKE_CXX_FLAGS_RELEASE "-O0 -g1")  # the quickest to compile
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
  add_compile_definitions(VFNAV_SANITIZE)  # this sanitizer has its own malloc too
endif()
