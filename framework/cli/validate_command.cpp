#include "command.hpp"
#include "config/overrides.hpp"
#include "config/yaml.hpp"
#include "process/crash_report.hpp"
#include "study/study.hpp"
#include "text/log.hpp"

namespace vfnav::cli {
namespace {

config::Node filled_in(config::Node root, const std::vector<std::string>& assignments) {
  const auto show = [](const auto& loaded) {
    for (const std::string& warning : loaded.warnings) log::warning(warning);
    return describe(loaded);
  };
  const process::CrashReporter reporter;
  const plugins::Registry registry = load_plugins();
  if (study::is_study(root)) return show(study::load(root, registry, assignments));
  config::apply_assignments(root, assignments);
  return show(scenario::load(root, registry));
}

}  // namespace

Command add_validate_command(CLI::App& app) {
  struct Options {
    std::string file;
    std::vector<std::string> assignments;
  };
  const auto options = std::make_shared<Options>();
  CLI::App* command =
      app.add_subcommand("validate", "Check a file, and print it with every default filled in");
  command->add_option("FILE", options->file, "The YAML file of a scenario or a study")->required();
  add_set_option(*command, options->assignments);
  return {
      command, [options] {
        print(config::to_yaml(filled_in(config::read_yaml(options->file), options->assignments)));
        return success;
      }};
}

}  // namespace vfnav::cli
