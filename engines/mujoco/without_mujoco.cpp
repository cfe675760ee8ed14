// In place of car.cpp, in a build without MuJoCo.
#include "car.hpp"

namespace vfnav::engines::mujoco {

void require_mujoco() {
  throw Refusal("type",
                "this vfnav was built without MuJoCo; install the package libmujoco-dev and build "
                "vfnav again, or use 'engine: single_track'");
}

std::unique_ptr<Engine> make_car(const CarDesign& /*design*/) {
  require_mujoco();
  return nullptr;
}

}  // namespace vfnav::engines::mujoco
