add_subdirectory(mujoco)
add_subdirectory(single_track)
