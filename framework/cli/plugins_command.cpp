#include <fmt/format.h>

#include "command.hpp"
#include "config/values.hpp"

namespace vfnav::cli {
namespace {

/// Indented, and broken between words to fit a terminal of 80 columns.
std::string paragraph(std::string_view text) {
  constexpr std::string_view indent = "      ";
  constexpr std::size_t width = 80 - indent.size();
  std::string lines;
  while (text.size() > width) {
    std::size_t end = text.rfind(' ', width);
    if (end == std::string_view::npos) end = text.find(' ');
    if (end == std::string_view::npos) break;
    lines += fmt::format("{}{}\n", indent, text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return fmt::format("{}{}{}\n", lines, indent, text);
}

std::string parameter_help(const Parameter& parameter) {
  std::vector<std::string> facts{std::string(config::type_name(parameter))};
  if (!parameter.unit.empty()) facts.back() += fmt::format(" in {}", parameter.unit);
  if (const auto allowed = config::allowed_values(parameter); !allowed.empty())
    facts.push_back(allowed);
  if (parameter.required) {
    facts.emplace_back("required");
  } else if (const auto value = config::value_text(parameter)) {
    facts.push_back("default " + *value);
  }
  return fmt::format("  {} ({})\n{}", parameter.name, fmt::join(facts, "; "),
                     paragraph(parameter.help));
}

void print_parameters(const plugins::Entry& entry) {
  print(fmt::format("{}: {}\n", entry.full_name(), entry.exported.help));
  const auto plugin = entry.create();
  const Parameters parameters = plugin->parameters();
  if (parameters.empty()) print("  no parameters\n");
  for (const Parameter& parameter : parameters) print(parameter_help(parameter));
}

int list_plugins(const std::string& query) {
  const plugins::Registry registry = load_plugins();
  if (!query.empty()) {
    for (const plugins::Entry* entry : registry.match(query)) print_parameters(*entry);
    return success;
  }
  for (const plugins::Entry& entry : registry.entries()) {
    print(fmt::format("{:<22} {}\n", entry.full_name(), entry.exported.help));
  }
  return success;
}

}  // namespace

Command add_plugins_command(CLI::App& app) {
  const auto query = std::make_shared<std::string>();
  CLI::App* command =
      app.add_subcommand("plugins", "List the plugins, or show the parameters of one plugin");
  command->add_option("NAME", *query,
                      "The plugin, as KIND/NAME. A name alone selects every plugin with that name");
  return {command, [query] { return list_plugins(*query); }};
}

}  // namespace vfnav::cli
