cmake_minimum_required(VERSION 3.22)
project(@NAME@ LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# The hint is the vfnav that wrote this file. CMAKE_PREFIX_PATH comes before it.
find_package(vfnav REQUIRED HINTS @PREFIX@)

vfnav_add_plugin(@KIND@_@NAME@ @NAME@.cpp)
