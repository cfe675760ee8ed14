add_subdirectory(ackermann)
add_subdirectory(fixed_wing)
add_subdirectory(unicycle)
