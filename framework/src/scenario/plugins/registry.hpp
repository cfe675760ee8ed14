// Finds plugin libraries and makes instances from them.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "vfnav/plugin.hpp"

namespace vfnav::plugins {

/// A name must stand unquoted in YAML, a path, a command line and C++.
bool is_valid_name(std::string_view name);
inline constexpr std::string_view naming_rule =
    "use up to 64 letters, digits, '_' and '-', starting with a letter, and not 'null'";

/// One exported plugin. It, and every instance that it makes, may outlive the registry.
struct Entry {
  Export exported{};
  std::filesystem::path file{};
  /// In place of `exported.create`, for a plugin that the host program defines at run time.
  std::function<std::shared_ptr<Plugin>()> factory{};

  std::shared_ptr<Plugin> create() const { return factory ? factory() : exported.create(); }
  /// "field/ft_c2vf"
  std::string full_name() const;
};

/// The bundled plugins' folder, beside the framework's library, then those of VFNAV_PLUGIN_PATH.
std::vector<std::filesystem::path> default_folders();

class Registry {
 public:
  /// Loads every library in `folders`. One that cannot be used is skipped and listed in `problems`.
  explicit Registry(const std::vector<std::filesystem::path>& folders = default_folders());

  /// Adds a plugin of the host program's own. Throws InputError if its name is invalid or taken.
  void define(const Entry& entry);

  /// Sorted by kind, then name.
  const std::vector<Entry>& entries() const { return entries_; }
  /// Each names the file, the cause and the remedy.
  const std::vector<std::string>& problems() const { return problems_; }

  const Entry* find(std::string_view kind, std::string_view name) const;
  std::vector<std::string_view> names(std::string_view kind) const;

  /// For "KIND/NAME", or a bare name of any kind. Throws InputError if nothing matches.
  std::vector<const Entry*> match(std::string_view query) const;

 private:
  void load_folder(const std::filesystem::path& folder);
  void add(const Entry& entry);

  std::vector<Entry> entries_;
  std::vector<std::string> problems_;
};

}  // namespace vfnav::plugins
