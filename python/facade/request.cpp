#include "facade/request.hpp"

#include <map>
#include <mutex>

#include "config/yaml.hpp"

namespace vfnav::python {
namespace {

/// A process keeps a library as it first loaded it, and a notebook's process outlives many builds.
bool has_been_rebuilt(const std::filesystem::path& library) {
  static std::mutex mutex;
  static std::map<std::filesystem::path, std::filesystem::file_time_type> first_seen;
  std::error_code no_file;
  const auto written = last_write_time(library, no_file);
  const std::lock_guard lock(mutex);
  return first_seen.try_emplace(library, written).first->second != written;
}

}  // namespace

config::Node Request::document() const { return config::parse_yaml(text.value(), file.string()); }

plugins::Registry Request::load_plugins(Host& host) const {
  std::vector<std::filesystem::path> folders = plugins::default_folders();
  folders.insert(folders.end(), plugin_folders.begin(), plugin_folders.end());
  plugins::Registry registry(folders);
  for (const std::string& problem : registry.problems()) host.warn(problem);
  for (const plugins::Entry& entry : registry.entries()) {
    if (!has_been_rebuilt(entry.file)) continue;
    host.warn(entry.file.string() + ": this library has changed, but Python still runs the old " +
              entry.full_name() + "; restart Python to use the new one");
  }
  for (const plugins::Entry& prototype : prototypes) registry.define(prototype);
  return registry;
}

}  // namespace vfnav::python
