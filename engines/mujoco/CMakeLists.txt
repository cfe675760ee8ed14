# The plugin opens MuJoCo only when a scenario asks for it, so nothing else depends on the library.
# Built without MuJoCo, it keeps its parameters, and tells the user what to install.
option(VFNAV_MUJOCO "Build the mujoco engine, if MuJoCo is installed" ON)
find_path(MuJoCo_INCLUDE_DIR mujoco/mujoco.h)
find_library(MuJoCo_LIBRARY mujoco)

vfnav_add_plugin(engine_mujoco mujoco_engine.cpp)
target_link_libraries(engine_mujoco PRIVATE vfnav_motion_headers fmt::fmt)
if(VFNAV_MUJOCO AND MuJoCo_INCLUDE_DIR AND MuJoCo_LIBRARY)
  file(REAL_PATH ${MuJoCo_LIBRARY} library)
  cmake_path(GET library FILENAME library)
  target_sources(engine_mujoco PRIVATE car.cpp library.cpp model_xml.cpp)
  target_include_directories(engine_mujoco SYSTEM PRIVATE ${MuJoCo_INCLUDE_DIR})
  target_compile_definitions(engine_mujoco PRIVATE VFNAV_MUJOCO_LIBRARY="${library}")
  target_link_libraries(engine_mujoco PRIVATE ${CMAKE_DL_LIBS})
else()
  message(STATUS "No mujoco engine: it needs libmujoco-dev")
  target_sources(engine_mujoco PRIVATE without_mujoco.cpp)
endif()
