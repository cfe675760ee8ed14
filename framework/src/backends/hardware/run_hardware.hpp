// A scenario on its hardware, with its records.
#pragma once

#include "metrics/summary.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::hardware {

struct Result {
  metrics::Summary summary{};
  std::string findings{};  ///< a dry run's, for the user
  /// False if nothing was logged, or if a plugin is stuck: a report would call it again.
  bool can_be_drawn = true;
  std::string goals{};  ///< what became of them, if the run takes goals
};

/// Runs until there is an outcome or a signal, and the vehicle has been stopped. Unless `armed`, no
/// motion is sent. `scenario` must have hardware. It throws only before any device is opened.
Result run_hardware(const scenario::Scenario& scenario, const std::filesystem::path& folder,
                    bool armed);

}  // namespace vfnav::hardware
