#include "plugins/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <sstream>

#include "motion/kinematic_engine.hpp"
#include "plugins/installation.hpp"
#include "plugins/library.hpp"
#include "text/input_error.hpp"
#include "text/suggest.hpp"

namespace vfnav::plugins {

namespace fs = std::filesystem;

bool is_valid_name(std::string_view name) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto allowed = [&](char c) {
    return letter(c) || (c >= '0' && c <= '9') || c == '_' || c == '-';
  };
  const bool nothing_in_yaml = name == "null" || name == "Null" || name == "NULL";
  return !name.empty() && name.size() <= 64 && letter(name.front()) &&
         std::ranges::all_of(name, allowed) && !nothing_in_yaml;
}

std::string Entry::full_name() const { return fmt::format("{}/{}", exported.kind, exported.name); }

std::vector<fs::path> default_folders() {
  std::vector<fs::path> folders{prefix() / "lib/vfnav/plugins"};
  const char* variable = std::getenv("VFNAV_PLUGIN_PATH");
  std::istringstream list(variable != nullptr ? variable : "");
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

Registry::Registry(const std::vector<fs::path>& folders) {
  // The default engine is built in, so that no scenario needs a library that it does not name.
  using motion::KinematicEngine;
  add({plugin<KinematicEngine>(KinematicEngine::name,
                               "The vehicle's own model, in which nothing slips; the default"),
       "vfnav itself"});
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
        fmt::format("{}: cannot read this plugin folder: {}; check VFNAV_PLUGIN_PATH",
                    folder.string(), error.message()));
  } else if (files.empty()) {
    problems_.push_back(
        fmt::format("{}: this plugin folder has no .so file; build the plugin, and give its build "
                    "folder in VFNAV_PLUGIN_PATH",
                    folder.string()));
  }
  for (const fs::path& file : files) {
    try {
      for (const Export& exported : open_library(file)) add({exported, file});
    } catch (const InputError& failure) {
      problems_.emplace_back(failure.what());
    }
  }
}

void Registry::add(const Entry& entry) {
  const Entry* first = find(entry.exported.kind, entry.exported.name);
  std::error_code ignored;
  if (!is_valid_name(entry.exported.name)) {
    problems_.push_back(fmt::format("{}: {} cannot name a plugin; {}", entry.file.string(),
                                    in_quotes(entry.exported.name), naming_rule));
  } else if (first == nullptr) {
    entries_.push_back(entry);
  } else if (first->file == entry.file || !fs::equivalent(first->file, entry.file, ignored)) {
    problems_.push_back(
        fmt::format("{}: the name {} is already taken by {}; rename this plugin, or remove one",
                    entry.file.string(), first->full_name(), first->file.string()));
  }
}

void Registry::define(const Entry& entry) {
  const std::size_t known = problems_.size();
  add(entry);
  if (problems_.size() > known) throw InputError({}, problems_.back());
  std::ranges::sort(entries_, {}, &Entry::full_name);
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
