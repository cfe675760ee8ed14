// Reconciles a limit that the scenario states with what the vehicle's build allows.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <string_view>

#include "vfnav/parameter.hpp"

namespace vfnav::vehicles {

/// The stated value of `limits.<key>`, or else the `physical` one, which follows from `source`.
/// A stated value beyond the physical one is refused, never silently replaced.
inline double at_most(double physical, std::optional<double> stated, std::string_view key,
                      std::string_view source) {
  if (stated && *stated > physical * (1 + 1e-9)) {
    throw Refusal(fmt::format("limits.{}", key),
                  fmt::format("{} is {:g}, but {} allow only {:g}; lower it, or leave it out", key,
                              *stated, source, physical));
  }
  return stated.value_or(physical);
}

}  // namespace vfnav::vehicles
