#include <fmt/core.h>

#include "command.hpp"
#include "process/signals.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"
#include "text/suggest.hpp"

namespace vfnav::cli {
namespace {

/// CLI11 would only say that a command is required.
void check_command_name(std::string_view word, const std::vector<Command>& commands) {
  std::vector<std::string_view> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.emplace_back(command.options->get_name());
  if (word.starts_with('-') || std::ranges::find(names, word) != names.end()) return;
  throw InputError(
      {}, fmt::format("unknown command {}; {}", in_quotes(word), text::suggest(word, names)));
}

int dispatch(int argc, char** argv) {
  CLI::App app(
      "Drives a car, a field robot or a fixed-wing aircraft to an exact position and heading.",
      "vfnav");
  app.footer("A separate program, vfnav-bench, times the control loop.");
  app.set_version_flag("--version", "vfnav " VFNAV_VERSION);
  app.require_subcommand(0, 1);
  const std::vector<Command> commands{
      add_run_command(app),      add_study_command(app),  add_validate_command(app),
      add_plugins_command(app),  add_report_command(app), add_new_command(app),
      add_check_command(app),    add_schema_command(app), add_emulate_command(app),
      add_identify_command(app),
  };
  if (argc > 1) check_command_name(argv[1], commands);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? success : bad_input;
  }
  for (const Command& command : commands) {
    if (command.options->parsed()) return command.execute();
  }
  std::fputs(app.help().c_str(), stderr);
  return bad_input;
}

}  // namespace
}  // namespace vfnav::cli

int main(int argc, char** argv) {
  using namespace vfnav;
  int status = cli::fault;
  try {
    status = cli::dispatch(argc, argv);
  } catch (const InputError& error) {
    log::error(error.what());
    status = cli::bad_input;
  } catch (...) {
    log::error(text::current_failure());
  }
  return process::caught_signal() != 0 ? 128 + process::caught_signal() : status;
}
