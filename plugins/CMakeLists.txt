add_subdirectory(baselines)

add_subdirectory(fields/ft_c2vf)
add_subdirectory(fields/route)

add_subdirectory(laws/precise)
add_subdirectory(laws/saturation_free)

vfnav_tune_for_ticks(baselines field_ft_c2vf law_saturation_free)
