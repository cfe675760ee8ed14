// The scenario's devices on the wire, with the simulated vehicle behind them.
#pragma once

#include <deque>

#include "scenario/scenario.hpp"
#include "sim/dynamics.hpp"
#include "sim/lidar.hpp"
#include "sim/pose_error.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::hardware {

class Emulation {
 public:
  static constexpr double step_period = 0.002;  ///< s

  /// `scenario` must have hardware, and outlive this. Throws InputError if a device or one of
  /// its `sim` faults cannot be emulated.
  explicit Emulation(const scenario::Scenario& scenario);

  /// The "KEY=VALUE" that make a run reach the emulated devices.
  std::vector<std::string> assignments() const;

  std::vector<std::string_view> faults() const;
  /// `fault` is one of `faults`. It lasts from now on.
  void inject(std::string_view fault);

  /// Moves the vehicle on to `time`, and lets the devices listen and talk.
  void step(double time);

  metrics::Motion truth() const { return dynamics_.motion(); }
  Actuation actuators() const { return dynamics_.actuators(); }
  /// Whether the steering has had any command but its first.
  bool was_steered() const { return was_steered_; }

 private:
  struct EmulatedDevice {
    std::string key;
    std::unique_ptr<Emulator> emulator;
  };

  void emulate_source(const plugins::Choice& choice);
  World measure(double time);
  World with_late_pose(const World& present);

  const scenario::Scenario* scenario_;
  scenario::Devices devices_;  ///< before the emulators, whose code they keep loaded
  std::vector<std::shared_ptr<LiveSource>> sources_;  ///< likewise
  std::vector<EmulatedDevice> emulated_;
  geo::LocalFrame frame_;
  sim::Dynamics dynamics_;
  sim::PoseError pose_error_;
  std::optional<sim::Lidar> lidar_;
  std::optional<OccupancyGrid> map_;
  Vec2 injected_jump_;
  std::deque<World> recent_;  ///< back to the pose's latency
  std::optional<double> first_steering_;
  bool was_steered_ = false;
};

}  // namespace vfnav::hardware
