// Varied, seeded inputs for timing a scenario's plugins, taken from simulated drives.
#pragma once

#include <memory>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::bench {

/// One call's input, for a field, a law or both.
struct Case {
  const Field* field;  ///< planned for `leg`
  const Leg* leg;
  State state;
  double progress;
  FieldSample sample;  ///< the field's, at the state
};

/// What the sensors reported during one drive.
struct Recording {
  std::vector<control::Observation> observations;
  std::vector<std::size_t> breaks;  ///< the ticks that planning came before, and last the end
};

class Workload {
 public:
  /// Drives from the scenario's start and from others around it. Throws if no drive gets under way.
  explicit Workload(scenario::Scenario scenario);

  const scenario::Scenario& scenario() const { return scenario_; }
  const std::vector<Recording>& recordings() const { return recordings_; }
  /// States of the drives, each pushed aside and turned at random, in random order.
  const std::vector<Case>& cases() const { return cases_; }

 private:
  struct PlannedField {
    Leg leg;
    std::shared_ptr<Field> field;
    std::vector<Goal> onward{};
  };

  std::string record(const scenario::Scenario& drive);
  void vary_cases();

  scenario::Scenario scenario_;
  std::vector<std::unique_ptr<PlannedField>> planned_fields_;
  std::vector<Recording> recordings_;
  std::vector<Case> cases_;
};

/// Feeds the recordings to a controller, which then does just what it did in the drive.
class Replay final : public control::Backend {
 public:
  explicit Replay(const Workload& workload) : workload_(&workload) {}

  /// Plans, or starts the next drive. Gives the number of ticks until it must be called again.
  std::size_t next_batch();
  const control::Decision& tick() { return control::tick(*this, *controller_, next_->time); }

  control::Observation read(double /*time*/) override { return *next_++; }
  void write(const control::Decision& decision) override { sent_ = decision.actuation; }

 private:
  const Workload* workload_;
  std::unique_ptr<control::Controller> controller_;
  std::size_t drives_ = 0;
  std::size_t batch_ = 0;
  const Recording* recording_ = nullptr;
  const control::Observation* next_ = nullptr;
  Actuation sent_;
};

}  // namespace vfnav::bench
