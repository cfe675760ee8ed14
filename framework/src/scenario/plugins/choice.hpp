// A plugin as a scenario chose it: which one, and with what settings.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "config/section.hpp"
#include "plugins/registry.hpp"

namespace vfnav::text {
class InputFiles;
}

namespace vfnav::plugins {

class Choice {
 public:
  Choice() = default;

  /// `section` is a name, or a map with `type`. `beside` are the framework's own keys in that map.
  /// Throws InputError if there is no such plugin.
  Choice(const Registry& registry, std::string_view kind, const config::Section& section,
         std::vector<std::string_view> beside = {});

  std::string_view name() const { return entry_.exported.name; }
  const Entry& entry() const { return entry_; }
  const config::Node& settings() const { return settings_; }

  /// A new instance with its parameters read and `configure` called. Throws InputError.
  template <class Kind>
  std::shared_ptr<Kind> make(const Context& context, config::Warnings* warnings = nullptr) const {
    return std::static_pointer_cast<Kind>(make_plugin(context, warnings));
  }

  /// Runs a call into the plugin at load, and turns what it throws into an InputError: at the
  /// refused key within `blamed`, or at the plugin's name.
  void vet(const config::Node& blamed, const std::function<void()>& call) const;

  /// `{type: ..., ...}` with the values that `configured` holds, derived defaults included.
  config::Node describe(Plugin& configured) const;

 private:
  std::shared_ptr<Plugin> make_plugin(const Context& context, config::Warnings* warnings) const;

  Entry entry_;
  config::Node settings_;
  std::string path_;
  std::vector<std::string_view> beside_;
  /// Of its scenario, so that every instance reads the same files.
  std::shared_ptr<text::InputFiles> inputs_;
};

}  // namespace vfnav::plugins
