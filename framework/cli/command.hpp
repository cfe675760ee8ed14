// What the commands share. Each lives in a file of its own and adds itself to the program.
#pragma once

#include <CLI/CLI.hpp>
#include <functional>

#include "control/outcome.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::cli {

enum ExitStatus { success = 0, not_achieved = 1, bad_input = 2, fault = 3 };

struct Command {
  CLI::App* options;
  std::function<int()> execute;  ///< gives the exit status
};

Command add_emulate_command(CLI::App& app);
Command add_check_command(CLI::App& app);
Command add_identify_command(CLI::App& app);
Command add_new_command(CLI::App& app);
Command add_plugins_command(CLI::App& app);
Command add_report_command(CLI::App& app);
Command add_run_command(CLI::App& app);
Command add_schema_command(CLI::App& app);
Command add_study_command(CLI::App& app);
Command add_validate_command(CLI::App& app);

struct RunOptions {
  std::string scenario{};
  std::string mode{};
  std::string out{};
  std::vector<std::string> assignments{};
  bool overwrite = false;
  bool json = false;
  bool arm = false;
};

/// Runs, keeps the records and prints the result. Gives the exit status.
int run_and_record(const scenario::Scenario& loaded, const RunOptions& options);

ExitStatus exit_status(Outcome outcome);

/// Loads the plugins, and warns of each library that could not be used.
plugins::Registry load_plugins();

/// Loads the scenario, and shows its warnings.
scenario::Scenario load_scenario(const std::string& file, const plugins::Registry& registry,
                                 const std::vector<std::string>& assignments);

/// The scenario among the records in `folder`.
scenario::Scenario load_recorded_scenario(const std::filesystem::path& folder,
                                          const plugins::Registry& registry);

void add_set_option(CLI::App& command, std::vector<std::string>& assignments);

/// To standard output. Throws text::OutputError if it does not get there.
void print(std::string_view text);

}  // namespace vfnav::cli
