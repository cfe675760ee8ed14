cmake_minimum_required(VERSION 3.22)
project(embedding LANGUAGES CXX)

find_package(vfnav REQUIRED)

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE vfnav::vfnav)

add_executable(live live.cpp)
target_link_libraries(live PRIVATE vfnav::vfnav)
