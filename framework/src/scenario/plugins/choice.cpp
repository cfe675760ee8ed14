#include "plugins/choice.hpp"

#include <fmt/core.h>

#include "config/plugin_files.hpp"
#include "process/crash_report.hpp"
#include "text/failure.hpp"
#include "text/input_files.hpp"
#include "text/suggest.hpp"

namespace vfnav::plugins {

Choice::Choice(const Registry& registry, std::string_view kind, const config::Section& section,
               std::vector<std::string_view> beside)
    : settings_(section.node()), path_(section.path()), beside_(std::move(beside)) {
  beside_.emplace_back("type");
  const config::Node* type = settings_.is_scalar() ? &section.node() : section.node().find("type");
  if (type == nullptr || !type->is_scalar()) {
    section.refuse("type", fmt::format("{} needs a 'type'; {}", path_,
                                       text::suggest("", registry.names(kind))));
  }
  const Entry* entry = registry.find(kind, type->text);
  if (entry == nullptr) {
    throw InputError(
        type->where,
        fmt::format("unknown {} {}; {} (your own plugins are found through "
                    "VFNAV_PLUGIN_PATH)",
                    kind, in_quotes(type->text), text::suggest(type->text, registry.names(kind))));
  }
  entry_ = *entry;
  inputs_ = text::InputFiles::current();
  if (inputs_) inputs_->note_plugin(entry_.full_name(), entry_.file);
  if (settings_.is_scalar()) settings_.kind = config::Node::Kind::map;
}

std::shared_ptr<Plugin> Choice::make_plugin(const Context& context,
                                            config::Warnings* warnings) const {
  config::Warnings unheard;
  const config::Section section(settings_, path_, warnings != nullptr ? *warnings : unheard);
  Context own = context;
  own.files = &config::plugin_files();
  own.warn = [&](std::string_view key, const std::string& message) { section.warn(key, message); };

  std::shared_ptr<Plugin> plugin;
  const text::InputFiles::Scope reading(inputs_);
  vet(settings_, [&] {
    plugin = entry_.create();
    const Parameters parameters = plugin->parameters();
    section.read(parameters, beside_);
    for (const Parameter& parameter : parameters) {
      const auto* file = std::get_if<std::filesystem::path*>(&parameter.value);
      if (file != nullptr && inputs_) inputs_->note_file(**file);
    }
    plugin->configure(own);
  });
  return plugin;
}

void Choice::vet(const config::Node& blamed, const std::function<void()>& call) const {
  const process::CrashNote note({.describe = [&](process::Crash& crash) {
    crash.blame(process::plugin_label(entry_.exported), "while it was being set up");
  }});
  try {
    call();
  } catch (const InputError&) {
    throw;
  } catch (const Refusal& refusal) {
    throw InputError(blamed.locate(refusal.key()), refusal.what());
  } catch (...) {
    throw InputError(settings_.where, fmt::format("{} failed while it was being set up: {}",
                                                  entry_.full_name(), text::current_failure()));
  }
}

config::Node Choice::describe(Plugin& configured) const {
  config::Node map;
  map.ensure("type").assign(config::Node::scalar(std::string(name())));
  config::write_parameters(map, configured.parameters());
  return map;
}

}  // namespace vfnav::plugins
