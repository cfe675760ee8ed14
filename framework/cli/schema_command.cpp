#include "command.hpp"
#include "schema/outline.hpp"

namespace vfnav::cli {

Command add_schema_command(CLI::App& app) {
  const auto markdown = std::make_shared<bool>();
  CLI::App* command =
      app.add_subcommand("schema", "Print a JSON Schema of scenarios and studies, for editors");
  command->add_flag("--markdown", *markdown, "Print a Markdown reference page instead");
  return {command, [markdown] {
            print((*markdown ? schema::reference_page : schema::json_schema)(load_plugins()));
            return success;
          }};
}

}  // namespace vfnav::cli
