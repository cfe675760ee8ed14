#include <fmt/core.h>

#include "allocation_count.hpp"
#include "check/contract.hpp"
#include "command.hpp"

namespace vfnav::cli {
namespace {

void print_verdict(std::string_view clause, const check::Verdict& verdict) {
  using Result = check::Verdict::Result;
  std::string_view mark = verdict.result == Result::passed ? "ok" : "FAIL";
  if (verdict.result == Result::warned) mark = "warn";
  if (verdict.result == Result::skipped) mark = "-";
  print(fmt::format("  {:<4}  {:<10}  {}\n", mark, clause, verdict.finding));
  if (!verdict.input.empty()) print(fmt::format("        {:<10}  {}\n", "shown by", verdict.input));
}

int check_plugins(const std::string& query, const check::Settings& settings) {
  const plugins::Registry registry = load_plugins();
  bool all_passed = true;
  for (const plugins::Entry* entry : registry.match(query)) {
    print(fmt::format("{} ({})\n", entry->full_name(), entry->file.string()));
    const bool passed = check::check_contract(registry, *entry, settings, print_verdict);
    print(fmt::format("{} {}\n", entry->full_name(), passed ? "passed" : "FAILED"));
    all_passed = all_passed && passed;
  }
  return all_passed ? success : not_achieved;
}

}  // namespace

Command add_check_command(CLI::App& app) {
  const auto query = std::make_shared<std::string>();
  const auto settings = std::make_shared<check::Settings>();
  settings->allocations = allocation_count;
  CLI::App* command =
      app.add_subcommand("check", "Test that a plugin meets the requirements of its interface");
  command
      ->add_option("NAME", *query,
                   "The plugin, as KIND/NAME. A name alone selects every plugin with that name")
      ->required();
  add_set_option(*command, settings->assignments);
  command
      ->add_option("--starts", settings->starts,
                   "The number of random start poses from which the vehicle must arrive")
      ->check(CLI::Range(1, 1'000'000))
      ->capture_default_str();
  command
      ->add_option("--patience", settings->patience,
                   "The time in seconds after which a call to the plugin counts as hung")
      ->check(CLI::Range(0.01, 1e6))
      ->capture_default_str();
  return {command, [query, settings] { return check_plugins(*query, *settings); }};
}

}  // namespace vfnav::cli
