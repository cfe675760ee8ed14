// Finds plugin libraries and makes instances from them.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "vfnav/plugin.hpp"

namespace vfnav::plugins {

/// One exported plugin. It keeps its library loaded, and so does every instance that it makes.
struct Entry {
  Export exported{};
  std::filesystem::path file{};
  std::shared_ptr<const void> library{};

  std::shared_ptr<Plugin> create() const;
  /// "field/ft_c2vf"
  std::string full_name() const;
};

/// The bundled plugins' folder, beside the framework's library, then those of VFNAV_PLUGIN_PATH.
std::vector<std::filesystem::path> default_folders();

class Registry {
 public:
  /// Loads every library in `folders`. One that cannot be used is skipped and listed in `problems`.
  explicit Registry(const std::vector<std::filesystem::path>& folders = default_folders());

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
  void load_library(const std::filesystem::path& file);

  std::vector<Entry> entries_;
  std::vector<std::string> problems_;
};

}  // namespace vfnav::plugins
