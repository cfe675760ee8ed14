add_subdirectory(ackermann)
add_subdirectory(fixed_wing)
add_subdirectory(unicycle)

# The hardware adapters, and the code that they share.
add_subdirectory(wire)
add_subdirectory(links)
add_subdirectory(can)
add_subdirectory(mavlink)
add_subdirectory(pose)
add_subdirectory(ros2)
add_subdirectory(vesc)
