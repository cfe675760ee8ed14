cmake_minimum_required(VERSION 3.22)
project(moving_orbit LANGUAGES CXX)

find_package(vfnav REQUIRED)

vfnav_add_plugin(moving_orbit moving_orbit.cpp)
