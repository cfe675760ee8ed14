#include "check/contract.hpp"

#include <fmt/core.h>

#include <bit>
#include <set>

#include "check/clauses.hpp"
#include "config/values.hpp"
#include "vfnav/engine.hpp"

namespace vfnav::check {
namespace {

using Test = std::function<std::string(const Subject&, InputLog&)>;
using Sweeper = void (*)(const Sweep&);

std::string check_declarations(const plugins::Entry& entry, InputLog& input_log) {
  if (entry.exported.help.empty()) throw ContractViolation("its VFNAV_EXPORT gives no help text");
  const auto plugin = entry.create();
  const Parameters parameters = plugin->parameters();
  std::set<std::string_view> names{"type"};
  if (entry.exported.kind == Vehicle::kind)
    names.insert({"limits", "response", "clearance", "footprint", "turn_in_place"});
  for (const Parameter& parameter : parameters) {
    input_log.trying(fmt::format("the parameter '{}'", parameter.name));
    if (parameter.name.empty() || !names.insert(parameter.name).second) {
      throw ContractViolation(
          "a parameter's name is empty, repeated, or one of the scenario's own keys");
    }
    if (std::visit([](const auto* variable) { return variable == nullptr; }, parameter.value)) {
      throw ContractViolation("a parameter is bound to no variable");
    }
    if (parameter.help.empty()) throw ContractViolation("a parameter has no help text");
    auto value = config::value_node(parameter);
    if (!value || parameter.required) continue;
    try {
      value->key = parameter.name;
      config::read_value(*value, parameter);
    } catch (const InputError& error) {
      throw ContractViolation(fmt::format("the default {}", error.what()));
    }
  }
  return fmt::format("{} declared, with help and valid defaults", parameters.size());
}

std::string check_finite(Sweeper sweep, const Subject& subject, InputLog& input_log) {
  int count = 0;
  sweep({subject, input_log, [&](const auto& call) {
           for (const Output& output : call()) {
             if (std::isfinite(output.value)) continue;
             throw ContractViolation(fmt::format("{} is {}", output.name, output.value));
           }
           ++count;
         }});
  return fmt::format("{} inputs, including edge cases", count);
}

std::string check_repeats(Sweeper sweep, const Subject& subject, InputLog& input_log) {
  std::vector<Outputs> first;
  sweep({subject, input_log, [&](const auto& call) { first.push_back(call()); }});
  std::size_t count = 0;
  const auto compare = [&](const auto& call) {
    if (count == first.size())
      throw ContractViolation("its singular points moved between two sweeps");
    const Outputs& before = first[count++];
    const Outputs after = call();
    for (std::size_t index = 0; index < after.size(); ++index) {
      const double was = before.at(index).value;
      const double is = after.at(index).value;
      if (std::bit_cast<std::uint64_t>(was) == std::bit_cast<std::uint64_t>(is)) continue;
      throw ContractViolation(
          fmt::format("{} was {} the first time and {} the second", after.at(index).name, was, is));
    }
  };
  sweep({subject, input_log, compare, true});
  return fmt::format("{} outputs are the same twice, bit for bit", count);
}

std::string check_allocation(Sweeper sweep, const Settings& settings, const Subject& subject,
                             InputLog& input_log) {
  const std::uint64_t at_first = settings.allocations();
  int count = 0;
  sweep({subject, input_log, [&](const auto& call) {
           const std::uint64_t before = settings.allocations();
           call();
           if (settings.allocations() != before) {
             throw ContractViolation(
                 "it allocates memory in the tick; do that in configure or begin");
           }
           ++count;
         }});
  // The sweep itself allocates, so a count that stood still is no count.
  if (settings.allocations() == at_first) throw Skip("another tool has taken over malloc");
  return fmt::format("none in {} calls", count);
}

std::vector<std::pair<std::string_view, Test>> clauses_of(std::string_view kind,
                                                          const Settings& settings) {
  if (kind == Engine::kind) {
    // An engine runs outside the tick, and whether a vehicle arrives is not its concern.
    return {{"motion", engine_motion},
            {"repeatable", std::bind_front(check_repeats, sweep_engine)}};
  }
  Sweeper sweep = sweep_law;
  std::vector<std::pair<std::string_view, Test>> clauses{{"bounds", law_bounds}};
  if (kind == Field::kind) {
    sweep = sweep_field;
    clauses = {
        {"defined", field_defined}, {"curvatures", field_curvatures}, {"bounds", field_bounds}};
  } else if (kind == Vehicle::kind) {
    sweep = sweep_vehicle;
    clauses = {{"curvatures", vehicle_curvatures}, {"bounds", vehicle_bounds}};
  }
  clauses.emplace(clauses.begin(), "finite", std::bind_front(check_finite, sweep));
  clauses.emplace_back("repeatable", std::bind_front(check_repeats, sweep));
  clauses.emplace_back("allocation", std::bind_front(check_allocation, sweep, settings));
  clauses.emplace_back("arrival", std::bind_front(arrival, settings.starts));
  return clauses;
}

}  // namespace

bool check_contract(const plugins::Registry& registry, const plugins::Entry& entry,
                    const Settings& settings, const Listener& listener) {
  const auto holds = [&](std::string_view clause, const auto& test) {
    Verdict verdict = judge(test, std::chrono::duration<double>(settings.patience));
    if (verdict.result == Verdict::Result::refused) {
      if (!settings.assignments.empty()) throw InputError({}, verdict.finding);
      verdict.result = Verdict::Result::failed;
      verdict.input = "its defaults; --set gives it other settings";
    }
    listener(clause, verdict);
    return verdict.result != Verdict::Result::failed;
  };
  if (!holds("parameters", std::bind_front(check_declarations, entry))) return false;

  // The rest of a device's contract needs the device, or its emulator.
  const std::string_view kind = entry.exported.kind;
  if (kind != Field::kind && kind != Law::kind && kind != Vehicle::kind && kind != Engine::kind) {
    return true;
  }

  const auto subject = [&] { return make_subject(registry, entry, settings.assignments); };
  const auto loads = [&](InputLog& /*input_log*/) {
    const scenario::Scenario loaded = subject().scenario;
    return fmt::format("as vehicle {}, field {}, law {}", loaded.vehicle_choice.name(),
                       loaded.field.name(), loaded.law.name());
  };
  if (!holds("loads", loads)) return false;

  bool all_hold = true;
  for (const auto& clause : clauses_of(kind, settings)) {
    const auto test = [&](InputLog& input_log) { return clause.second(subject(), input_log); };
    all_hold = holds(clause.first, test) && all_hold;
  }
  return all_hold;
}

}  // namespace vfnav::check
