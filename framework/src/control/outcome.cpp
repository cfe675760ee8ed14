#include "control/outcome.hpp"

#include <algorithm>
#include <array>

namespace vfnav {
namespace {

constexpr std::array<std::string_view, 11> outcome_names{
    "arrived",     "timeout", "missed",    "unreachable", "collision", "fault",
    "interrupted", "dry_run", "completed", "blocked",     "cancelled"};

}  // namespace

std::string_view name_of(Outcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

std::optional<Outcome> outcome_named(std::string_view name) {
  const auto* found = std::ranges::find(outcome_names, name);
  if (found == outcome_names.end()) return std::nullopt;
  return static_cast<Outcome>(found - outcome_names.begin());
}

}  // namespace vfnav
