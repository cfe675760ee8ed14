// How a run ends.
#pragma once

#include <optional>
#include <string_view>

namespace vfnav {

enum class Outcome {
  arrived,
  timeout,
  missed,
  unreachable,
  collision,
  fault,
  interrupted,
  dry_run,
  completed,  ///< a mission that has no goal has lasted its duration
  blocked,    ///< no way cleared while the vehicle waited
  cancelled
};

/// It did what it was asked.
constexpr bool is_success(Outcome outcome) {
  return outcome == Outcome::arrived || outcome == Outcome::completed ||
         outcome == Outcome::dry_run;
}

std::string_view name_of(Outcome outcome);
std::optional<Outcome> outcome_named(std::string_view name);

}  // namespace vfnav
