#include "command.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "record/folder.hpp"
#include "text/log.hpp"
#include "text/output_file.hpp"

namespace vfnav::cli {

ExitStatus exit_status(Outcome outcome) {
  if (is_success(outcome)) return success;
  return outcome == Outcome::fault ? fault : not_achieved;
}

plugins::Registry load_plugins() {
  plugins::Registry registry;
  for (const std::string& problem : registry.problems()) log::warning(problem);
  return registry;
}

scenario::Scenario load_scenario(const std::string& file, const plugins::Registry& registry,
                                 const std::vector<std::string>& assignments) {
  scenario::Scenario loaded = scenario::load_file(file, registry, assignments);
  for (const std::string& warning : loaded.warnings) log::warning(warning);
  return loaded;
}

scenario::Scenario load_recorded_scenario(const std::filesystem::path& folder,
                                          const plugins::Registry& registry) {
  if (!is_directory(folder)) {
    throw InputError({folder.string()},
                     "this is not a folder; name the one that holds the records");
  }
  return load_scenario(folder / record::scenario_file, registry, {});
}

void add_set_option(CLI::App& command, std::vector<std::string>& assignments) {
  command
      .add_option_function<std::string>(
          "--set", [&assignments](const std::string& text) { assignments.push_back(text); },
          "Override a key, such as mission.waypoints.0.x=12. You can repeat this option")
      ->type_name("KEY=VALUE")
      ->trigger_on_parse();
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return;
  if (errno == EPIPE) return;  // the reader, such as `head`, has all that it wants
  throw text::OutputError(std::string("cannot write to standard output: ") + std::strerror(errno));
}

}  // namespace vfnav::cli
