# A user's project, written against release 0.1.0. Never edit this folder: every later release must
# build it and run it as it is.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)

find_package(vfnav 0.1 REQUIRED)

vfnav_add_plugin(released_field field.cpp)
vfnav_add_plugin(released_law law.cpp)
vfnav_add_plugin(released_vehicle vehicle.cpp)
vfnav_add_plugin(released_devices devices.cpp)

add_executable(embedding embedding.cpp)
target_link_libraries(embedding PRIVATE vfnav::vfnav)

add_library(whole_sdk OBJECT whole_sdk.cpp)
target_link_libraries(whole_sdk PRIVATE vfnav::sdk)
