// The signals that a scenario's field and law declare.
#pragma once

#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::scenario {

struct SignalColumn {
  std::string name{};
  std::string unit{};
  std::string plugin{};  ///< such as "law 'precise'"
};

/// In the order of `Decision::signals`. Throws InputError for a signal that cannot be recorded.
std::vector<SignalColumn> signal_columns(const Scenario& scenario, const Field& field,
                                         const Law& law);

/// The same, from new instances.
std::vector<SignalColumn> signal_columns(const Scenario& scenario);

}  // namespace vfnav::scenario
