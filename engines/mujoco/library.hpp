// MuJoCo's shared library, which is opened at its first use.
#pragma once

#include <mujoco/mujoco.h>

#include <memory>
#include <string>

namespace vfnav::engines::mujoco {

/// One model and its state. Different threads may use different worlds at once.
class World {
 public:
  /// `xml` is in MuJoCo's MJCF format. Throws std::runtime_error if it does not compile.
  explicit World(const std::string& xml);

  mjData& data() { return *data_; }
  const mjData& data() const { return *data_; }

  /// Moves on by `time` s. Throws std::runtime_error if the simulation has become unstable.
  void step(double time);

 private:
  std::unique_ptr<mjModel, void (*)(mjModel*)> model_;
  std::unique_ptr<mjData, void (*)(mjData*)> data_;
};

}  // namespace vfnav::engines::mujoco
