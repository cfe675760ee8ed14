// The simulated backend: true dynamics behind imperfect sensors.
#pragma once

#include "scenario/scenario.hpp"
#include "sim/dynamics.hpp"
#include "sim/pose_error.hpp"

namespace vfnav::sim {

class Simulator final : public control::Backend {
 public:
  /// `scenario` must outlive the simulator. Throws InputError if its engine cannot start.
  explicit Simulator(const scenario::Scenario& scenario);

  void advance_to(double time);
  const metrics::Motion& truth() const { return truth_; }

  /// What `read` gave last.
  const control::Observation& sensed() const { return sensed_; }

  control::Observation read(double time) override;
  void write(const control::Decision& decision) override;

 private:
  control::Observation measure(double time);
  control::Observation newest_arrived(double time);

  const scenario::PoseFaults* faults_;
  bool has_air_data_;
  Dynamics dynamics_;
  metrics::Motion truth_;
  control::Observation sensed_;
  std::optional<double> altitude_;  ///< holding it is the autopilot's work, taken to be exact
  PoseError pose_error_;
  double next_pose_ = 0;  ///< s: when a slow sensor measures again
  /// Of a slow or late sensor: the newest pose that has arrived, then those on their way.
  boost::circular_buffer<control::Observation> poses_;
};

}  // namespace vfnav::sim
