// What a run without --arm finds out.
#pragma once

#include "hardware/safety_checks.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::hardware {

/// Keeps the first finding of each kind, so that driving by the remote does not hide a fault of the
/// pose.
class DryRunFindings {
 public:
  /// Why the mission would have been refused.
  void set_refusal(const Reason& reason) { found_[0] = reason; }
  /// `late_scan` is what the lidar's check has found.
  void watch(const SafetyChecks& checks, const Reason& late_scan);

  /// Why an armed run would have stopped; empty if it would not have.
  Reason verdict() const;

 private:
  std::array<Reason, 5> found_{};
};

/// The devices' state, and each waypoint's range and bearing, as lines for the user. `sources`
/// are those of the lidar, the map and the goals.
std::string dry_run_report(const scenario::Scenario& scenario, const SensorState& sensors,
                           std::string_view sources);

}  // namespace vfnav::hardware
