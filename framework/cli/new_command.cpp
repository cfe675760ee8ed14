#include <fmt/core.h>

#include <cctype>

#include "command.hpp"
#include "plugins/installation.hpp"
#include "text/output_file.hpp"
#include "text/read_text.hpp"

namespace vfnav::cli {
namespace {

/// "my_field" gives "MyFieldPlugin". The ending keeps it clear of keywords and the SDK's names.
std::string class_name(std::string_view name) {
  std::string joined;
  bool starts_word = true;
  for (const char letter : name) {
    const bool separator = letter == '_' || letter == '-';
    if (!separator) joined += starts_word ? static_cast<char>(std::toupper(letter)) : letter;
    starts_word = separator;
  }
  return joined + "Plugin";
}

std::string quoted_for_cmake(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("\"\\$;").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return '"' + escaped + '"';
}

std::string filled_template(const std::string& file, const std::string& kind,
                            const std::string& name) {
  std::string content =
      text::read_text(plugins::share_folder() / "templates" / file, text::mebibyte);
  const auto fill = [&](std::string_view mark, const std::string& value) {
    for (std::size_t at = 0; (at = content.find(mark, at)) != std::string::npos;) {
      content.replace(at, mark.size(), value);
      at += value.size();
    }
  };
  fill("@KIND@", kind);
  fill("@NAME@", name);
  fill("@CLASS@", class_name(name));
  fill("@PREFIX@", quoted_for_cmake(plugins::prefix().string()));
  return content;
}

void check_new_name(const std::string& kind, const std::string& name) {
  if (!plugins::is_valid_name(name)) {
    throw InputError(
        {}, fmt::format("{} cannot name a plugin; {}", in_quotes(name), plugins::naming_rule));
  }
  const plugins::Registry bundled({plugins::default_folders().front()});
  if (bundled.find(kind, name) != nullptr) {
    throw InputError(
        {}, fmt::format("vfnav already has a {} named '{}'; choose another name", kind, name));
  }
}

/// `variant` is empty for the kind's usual template.
int write_project(const std::string& kind, const std::string& name, const std::string& variant) {
  check_new_name(kind, name);
  if (!variant.empty() && kind != "field") {
    throw InputError({}, "only a field has several templates; leave out --template");
  }
  const std::string source = variant.empty() || variant == "goal" ? kind : variant;
  const std::vector<std::pair<std::string, std::string>> files{
      {name + ".cpp", filled_template(source + "/plugin.cpp.in", kind, name)},
      {"CMakeLists.txt", filled_template("CMakeLists.txt", kind, name)},
      {"scenario.yaml", filled_template(source + "/scenario.yaml", kind, name)}};

  const std::filesystem::path folder = name;
  std::error_code error;
  if (exists(folder, error) && !(is_directory(folder) && is_empty(folder, error))) {
    throw InputError({name}, "it already exists; choose another name, or move it away");
  }
  create_directory(folder, error);
  if (error) {
    throw InputError({name}, fmt::format("cannot make this folder: {}; run the command in a folder "
                                         "that you can write to",
                                         error.message()));
  }
  for (const auto& [file, content] : files) text::write_file(folder / file, content);

  print(
      fmt::format("Wrote {0}/{0}.cpp, CMakeLists.txt and scenario.yaml. Next:\n\n"
                  "  cmake -S {0} -B {0}/build && cmake --build {0}/build\n"
                  "  export VFNAV_PLUGIN_PATH=$PWD/{0}/build\n"
                  "  vfnav run {0}/scenario.yaml\n"
                  "  vfnav check {1}/{0}\n"
                  "  vfnav-bench {0}/scenario.yaml\n",
                  name, kind));
  return success;
}

}  // namespace

Command add_new_command(CLI::App& app) {
  const auto kind = std::make_shared<std::string>();
  const auto name = std::make_shared<std::string>();
  CLI::App* command = app.add_subcommand("new", "Create a working plugin project in ./NAME");
  command->add_option("KIND", *kind, "The kind of plugin")
      ->required()
      ->check(CLI::IsMember({"field", "law", "vehicle", "engine"}));
  command->add_option("NAME", *name, "The name by which scenarios select the plugin")->required();
  const auto variant = std::make_shared<std::string>();
  command
      ->add_option("--template", *variant,
                   "The kind of field: one that leads to a goal (the default), orbits without a "
                   "goal, or follows a reference path")
      ->check(CLI::IsMember({"goal", "orbit", "path"}));
  return {command, [kind, name, variant] { return write_project(*kind, *name, *variant); }};
}

}  // namespace vfnav::cli
