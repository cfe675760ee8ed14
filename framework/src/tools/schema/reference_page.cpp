#include <fmt/core.h>

#include "schema/outline.hpp"
#include "text/numbers.hpp"

namespace vfnav::schema {
namespace {

std::string as_markdown(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '|' || letter == '<' || letter == '*') escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string default_cell(const Key& key) {
  if (!key.default_text) return key.required ? "required" : "";
  const double angle = key.unit == "rad" ? text::parse_number(*key.default_text).value_or(0) : 0;
  return angle != 0 ? fmt::format("{:g} deg", angle / degree) : as_markdown(*key.default_text);
}

std::string section(std::string_view title, std::string_view help, const Keys& keys) {
  std::string text = fmt::format("\n### {}\n\n{}\n", title, as_markdown(help));
  if (!keys.empty()) text += "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n";
  for (const Key& key : keys) {
    std::string value = key.unit.empty() ? key.type : key.unit;
    if (!key.unit.empty() && key.type.starts_with("list")) value = key.type + " in " + key.unit;
    if (!key.allowed.empty()) value += ", " + key.allowed;
    if (!key.choices.empty()) value = key.allowed;
    text += fmt::format("| `{}` | {} | {} | {} |\n", key.name, as_markdown(value),
                        default_cell(key), as_markdown(key.help));
  }
  return text;
}

std::string sections(const Outline& outline) {
  std::string text;
  for (const Block& block : outline) {
    std::string help = block.help;
    if (!block.plugin_kind.empty()) {
      help += fmt::format(
          " Its `type` names a [plugin](#plugins) of the kind `{}`. That plugin's keys go in the "
          "same section.",
          block.plugin_kind);
    }
    text += section(block.path.empty() ? "Top level" : "`" + block.path + "`", help, block.keys);
  }
  return text;
}

}  // namespace

std::string reference_page(const plugins::Registry& registry) {
  std::string page =
      "# Reference\n\n"
      "Every key of a scenario, a study and a plugin. `vfnav schema --markdown` writes this page "
      "from their\ndeclarations, and `./dev reference` brings it up to date.\n\n"
      "A dot in a key is a nested map, `N` is each item of a list, and `*` is each entry of a map. "
      "A key in\nrad also takes `90 deg`. `field: ft_c2vf` is short for `field: {type: "
      "ft_c2vf}`.\n\n"
      "The tables leave out bounds that only guard against nonsense, such as a coordinate of more "
      "than\n100 million metres. The error message for such a value gives the exact range.\n";
  page += "\n## Scenario\n" + sections(scenario_outline());
  page += "\n## Study\n" + sections(study_outline());
  page += "\n## Plugins\n";
  for (const plugins::Entry& entry : registry.entries()) {
    page += section("`" + entry.full_name() + "`", std::string(entry.exported.help) + ".",
                    plugin_keys(entry));
  }
  return page;
}

}  // namespace vfnav::schema
