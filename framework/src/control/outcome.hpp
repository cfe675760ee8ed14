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
  dry_run
};

std::string_view name_of(Outcome outcome);
std::optional<Outcome> outcome_named(std::string_view name);

}  // namespace vfnav
