// The simulated backend: true dynamics behind noisy sensors.
#pragma once

#include <random>

#include "scenario/scenario.hpp"
#include "sim/dynamics.hpp"

namespace vfnav::sim {

class Simulator final : public control::Backend {
 public:
  /// `scenario` must outlive the simulator.
  explicit Simulator(const scenario::Scenario& scenario);

  void advance_to(double time);
  const metrics::Motion& truth() const { return truth_; }

  control::Observation read(double time) override;
  void write(const control::Decision& decision) override;

 private:
  const scenario::Truth* world_;
  bool has_air_data_;
  Dynamics dynamics_;
  metrics::Motion truth_;
  std::optional<double> altitude_;  ///< holding it is the autopilot's work, taken to be exact
  std::mt19937_64 random_;
  std::normal_distribution<double> normal_;
};

}  // namespace vfnav::sim
