#include "scenario/signals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace vfnav::scenario {
namespace {

/// Every column that log.csv can have, other than the commands.
constexpr auto own_columns = std::to_array<std::string_view>(
    {"t", "x", "y", "heading", "speed", "yaw_rate", "waypoint", "ground_speed", "field_error",
     "field_curvature", "guarded", "altitude", "clearance", "cross_track_error", "tracking_error",
     "activity",
     // The report derives these from the log.
     "curvature", "position_error", "heading_error"});

/// Empty if `signal` can follow the `earlier` ones.
std::string_view flaw_of_signal(const Signal& signal, const std::vector<SignalColumn>& earlier) {
  constexpr std::size_t longest_name = 64;
  const std::string_view name = signal.name;
  const auto is_word = [](unsigned char letter) {
    return letter < 128 && (std::isalnum(letter) != 0 || letter == '_');
  };
  if (name.empty() || name.size() > longest_name || !std::ranges::all_of(name, is_word))
    return "has an unusable name; use 1 to 64 letters, digits and underscores";
  if (std::ranges::count(own_columns, name) > 0)
    return "has a name that log.csv or the report uses; rename it";
  if (name.ends_with("_cmd")) return "ends in _cmd, as log.csv's commands do; rename it";
  if (std::ranges::count(earlier, name, &SignalColumn::name) > 0)
    return "has the name of another signal of the field or the law; rename one of them";
  if (signal.value == nullptr) return "has no value; point it at a member of the plugin";
  return {};
}

void add_signals(const plugins::Choice& choice, const Plugin& plugin,
                 std::vector<SignalColumn>& columns) {
  const std::string owner = fmt::format("{} '{}'", choice.entry().exported.kind, choice.name());
  choice.vet(choice.settings(), [&] {
    for (const Signal& signal : plugin.signals()) {
      if (const std::string_view flaw = flaw_of_signal(signal, columns); !flaw.empty())
        throw Refusal("",
                      fmt::format("the signal {} of {} {}", in_quotes(signal.name), owner, flaw));
      columns.push_back({std::string(signal.name), std::string(signal.unit), owner});
      if (columns.size() <= control::max_signals) continue;
      throw Refusal("", fmt::format("{} declares too many signals; a field and a law may have {} "
                                    "together",
                                    owner, control::max_signals));
    }
  });
}

}  // namespace

std::vector<SignalColumn> signal_columns(const Scenario& scenario, const Field& field,
                                         const Law& law) {
  std::vector<SignalColumn> columns;
  add_signals(scenario.field, field, columns);
  add_signals(scenario.law, law, columns);
  return columns;
}

std::vector<SignalColumn> signal_columns(const Scenario& scenario) {
  const auto field = scenario.make_field();
  return signal_columns(scenario, *field, *scenario.make_law(*field));
}

}  // namespace vfnav::scenario
