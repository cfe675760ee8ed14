#include "command.hpp"
#include "config/yaml.hpp"

namespace vfnav::cli {

Command add_validate_command(CLI::App& app) {
  struct Options {
    std::string file;
    std::vector<std::string> assignments;
  };
  const auto options = std::make_shared<Options>();
  CLI::App* command =
      app.add_subcommand("validate", "Check a file, and print it with every default filled in");
  command->add_option("FILE", options->file, "A scenario")->required();
  add_set_option(*command, options->assignments);
  return {command, [options] {
            print(config::to_yaml(
                describe(load_scenario(options->file, load_plugins(), options->assignments))));
            return success;
          }};
}

}  // namespace vfnav::cli
