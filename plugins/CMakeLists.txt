add_subdirectory(baselines)

add_subdirectory(fields/ft_c2vf)
add_subdirectory(fields/route)

add_subdirectory(laws/calibration)
add_subdirectory(laws/precise)
add_subdirectory(laws/saturation_free)
add_subdirectory(laws/trackers)
