#include "plugins/registry.hpp"

#include <fmt/core.h>

#define BOOST_DLL_USE_STD_FS
#include <algorithm>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <cstdlib>
#include <set>
#include <sstream>

#include "text/input_error.hpp"
#include "text/suggest.hpp"

namespace vfnav::plugins {

namespace fs = std::filesystem;

std::shared_ptr<Plugin> Entry::create() const {
  // The deleter holds the library, so the destructor's code is still there when it runs.
  return {exported.create().release(), [held = library](Plugin* plugin) { delete plugin; }};
}

std::string Entry::full_name() const { return fmt::format("{}/{}", exported.kind, exported.name); }

std::vector<fs::path> default_folders() {
  std::vector<fs::path> folders{boost::dll::this_line_location().parent_path() / "vfnav/plugins"};
  const char* variable = std::getenv("VFNAV_PLUGIN_PATH");
  std::istringstream list(variable != nullptr ? variable : "");
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

Registry::Registry(const std::vector<fs::path>& folders) {
  std::set<fs::path> seen;
  for (const fs::path& folder : folders) {
    std::error_code ignored;
    const fs::path real = fs::weakly_canonical(fs::absolute(folder), ignored);
    if (seen.insert(real).second) load_folder(real);
  }
  std::ranges::sort(entries_, {}, &Entry::full_name);
}

void Registry::load_folder(const fs::path& folder) {
  std::error_code error;
  std::set<fs::path> files;
  for (const auto& item : fs::directory_iterator(folder, error)) {
    if (item.path().extension() == ".so") files.insert(item.path());
  }
  if (error) {
    problems_.push_back(
        fmt::format("{}: cannot read this plugin folder: {}; check "
                    "VFNAV_PLUGIN_PATH",
                    folder.string(), error.message()));
  }
  for (const fs::path& file : files) {
    try {
      load_library(file);
    } catch (const std::exception& failure) {
      problems_.push_back(located({file.string()}, failure.what()));
    }
  }
}

void Registry::load_library(const fs::path& file) {
  const auto library = std::make_shared<boost::dll::shared_library>();
  try {
    // Binding every symbol now keeps a missing one from ending the process in mid-drive.
    library->load(file, boost::dll::load_mode::rtld_now);
  } catch (const std::system_error& failure) {
    throw std::runtime_error(
        fmt::format("{}; install what it needs, or rebuild it", failure.what()));
  }
  if (!library->has("vfnav_version") || !library->has("vfnav_exports")) {
    throw std::runtime_error(
        "it has no entry point; add VFNAV_EXPORT, or move it out of the folder");
  }
  if (const int version = library->get<int()>("vfnav_version")(); version != interface_version) {
    throw std::runtime_error(
        fmt::format("it was built for plugin interface {}, and this vfnav has "
                    "{}; rebuild it against this vfnav",
                    version, interface_version));
  }
  std::vector<Export> exports;
  library->get<void(std::vector<Export>&)>("vfnav_exports")(exports);
  for (const Export& exported : exports) {
    if (const Entry* first = find(exported.kind, exported.name)) {
      problems_.push_back(fmt::format("{}: the name {} is already taken by {}; rename this plugin",
                                      file.string(), first->full_name(), first->file.string()));
    } else {
      entries_.push_back({exported, file, library});
    }
  }
}

const Entry* Registry::find(std::string_view kind, std::string_view name) const {
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.exported.kind == kind && entry.exported.name == name;
  });
  return found == entries_.end() ? nullptr : &*found;
}

std::vector<std::string_view> Registry::names(std::string_view kind) const {
  std::vector<std::string_view> found;
  for (const Entry& entry : entries_) {
    if (entry.exported.kind == kind) found.push_back(entry.exported.name);
  }
  return found;
}

std::vector<const Entry*> Registry::match(std::string_view query) const {
  const bool with_kind = query.find('/') != std::string_view::npos;
  std::vector<const Entry*> found;
  std::set<std::string> known;
  for (const Entry& entry : entries_) {
    const std::string name = with_kind ? entry.full_name() : std::string(entry.exported.name);
    if (name == query) found.push_back(&entry);
    known.insert(name);
  }
  if (found.empty()) {
    const std::vector<std::string_view> valid(known.begin(), known.end());
    throw InputError(
        {}, fmt::format("unknown plugin {}; {}", in_quotes(query), text::suggest(query, valid)));
  }
  return found;
}

}  // namespace vfnav::plugins
