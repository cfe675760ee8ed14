#include "record/provenance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "plugins/library.hpp"
#include "record/folder.hpp"
#include "record/read_json.hpp"
#include "text/log.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {
namespace {

/// Keeps `entries` sorted by name.
template <class Entry>
void put_entry(std::vector<Entry>& entries, Entry entry) {
  const auto place = std::ranges::lower_bound(entries, entry.name, {}, &Entry::name);
  if (place != entries.end() && place->name == entry.name) {
    *place = std::move(entry);
  } else {
    entries.insert(place, std::move(entry));
  }
}

/// The name of each file among the records. It is the original's path, unless links or copies make
/// two different files share one.
std::vector<std::string> recorded_names(const std::vector<text::InputFile>& files) {
  std::map<std::string, std::string> hashes;
  std::vector<std::string> names;
  for (const text::InputFile& file : files) {
    const std::string original = text::original_path(file.path).string();
    std::string name = original;
    for (int other = 2; hashes.try_emplace(name, file.sha256).first->second != file.sha256; ++other)
      name = fmt::format("/{}{}", other, original);
    names.push_back(name);
  }
  return names;
}

void put_programs(const text::InputFiles& inputs, Provenance& provenance) {
  provenance.vfnav_version = VFNAV_VERSION;
  for (const auto& [name, library] : inputs.plugins()) {
    const std::string hash = plugins::library_sha256(library);
    put_entry(provenance.plugins, {name, hash.empty() ? "" : library.string(), hash});
  }
}

/// Empty if it cannot be read.
std::string hash_on_disk(const std::filesystem::path& file) {
  if (std::error_code absent; !is_regular_file(file, absent)) return {};
  try {
    return text::sha256(text::read_from_disk(file, text::InputFiles::most_kept_bytes));
  } catch (const InputError&) {
    return {};
  }
}

void write_copy(const text::InputFile& file, const std::filesystem::path& copy) {
  const std::string earlier = hash_on_disk(copy);
  if (earlier == file.sha256) return;
  std::error_code reported_by_the_write;
  // The earlier trials of a resumed study were made with that one.
  if (!earlier.empty())
    rename(copy, fmt::format("{}.{:.8}", copy.string(), earlier), reported_by_the_write);
  create_directories(copy.parent_path(), reported_by_the_write);
  text::write_file(copy, *file.bytes);
}

void replace_paths(config::Node& node, const std::map<std::string, std::string>& copies) {
  for (config::Node& child : node.children) replace_paths(child, copies);
  if (const auto found = copies.find(node.text); node.is_scalar() && found != copies.end())
    node.text = found->second;
}

std::string hash_change(std::string_view what, std::string_view before, std::string_view now) {
  return fmt::format("{} has changed (its SHA-256 began {:.8}, and now begins {:.8})", what, before,
                     now);
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

std::string text_at(const Json& json, const char* key) {
  return json.contains(key) && !json[key].is_null() ? json[key].get<std::string>() : "";
}

Provenance provenance_from(const Json& json) {
  Provenance provenance{.vfnav_version = json.at("vfnav_version"),
                        .changes = json.value("changes", std::vector<std::string>())};
  for (const Json& plugin : json.at("plugins")) {
    put_entry(provenance.plugins,
              {plugin.at("name"), text_at(plugin, "library"), text_at(plugin, "sha256")});
  }
  for (const Json& file : json.at("inputs"))
    put_entry(provenance.inputs, {file.at("name"), file.at("sha256"), text_at(file, "copy")});
  for (const Json& file : json.value("resolved", Json::array()))
    provenance.resolved.push_back({file.at("name"), file.at("sha256")});
  return provenance;
}

}  // namespace

Provenance provenance_of(const text::InputFiles& inputs) {
  Provenance provenance;
  put_programs(inputs, provenance);
  const std::vector<text::InputFile> files = inputs.files();
  const std::vector<std::string> names = recorded_names(files);
  for (std::size_t index = 0; index < files.size(); ++index)
    put_entry(provenance.inputs, {names[index], files[index].sha256});
  return provenance;
}

std::vector<std::string> merge_provenance(const Provenance& other, std::string_view place,
                                          Provenance& provenance) {
  std::vector<std::string> differences;
  if (other.vfnav_version != provenance.vfnav_version) {
    differences.push_back(fmt::format("vfnav has version {} {}, and not {}", other.vfnav_version,
                                      place, provenance.vfnav_version));
  }
  const auto merge = [&]<class Entry>(std::string_view kind, const std::vector<Entry>& entries,
                                      std::vector<Entry>& listed) {
    for (const Entry& entry : entries) {
      const auto own = std::ranges::find(listed, entry.name, &Entry::name);
      if (own == listed.end()) {
        put_entry(listed, entry);
      } else if (own->sha256 != entry.sha256) {
        differences.push_back(fmt::format(
            "the {} {} differs {} (its SHA-256 begins {:.8} there, and {:.8} in the records)", kind,
            entry.name, place, entry.sha256, own->sha256));
      }
    }
  };
  merge("plugin", other.plugins, provenance.plugins);
  merge("input", other.inputs, provenance.inputs);
  return differences;
}

void keep_inputs(const text::InputFiles& inputs, const std::filesystem::path& folder,
                 Provenance& provenance) {
  put_programs(inputs, provenance);
  const std::vector<text::InputFile> files = inputs.files();
  const std::vector<std::string> names = recorded_names(files);
  for (std::size_t index = 0; index < files.size(); ++index) {
    const text::InputFile& file = files[index];
    const std::string& name = names[index];
    const std::string copy = file.bytes ? std::string(text::copies_folder) + name : "";
    if (file.bytes) {
      write_copy(file, folder / copy);
    } else if (std::ranges::count(provenance.inputs, name, &Provenance::File::name) == 0) {
      log::warning(
          fmt::format("{}: the records copy only {} MiB of inputs; keep this file yourself", name,
                      text::InputFiles::most_kept_bytes / text::mebibyte));
    }
    put_entry(provenance.inputs, {name, file.sha256, copy});
  }
}

void remove_other_copies(const Provenance& provenance, const std::filesystem::path& folder) {
  std::set<std::filesystem::path> kept;
  for (const Provenance::File& file : provenance.inputs) kept.insert(folder / file.copy);
  std::error_code ignored;
  std::vector<std::filesystem::path> found;
  for (const auto& item :
       std::filesystem::recursive_directory_iterator(folder / text::copies_folder, ignored)) {
    if (!kept.contains(item.path())) found.push_back(item.path());
  }
  // Deepest first. A folder that still holds a copy is not removed.
  std::ranges::reverse(found);
  for (const std::filesystem::path& path : found) remove(path, ignored);
}

void refer_to_copies(config::Node& document, const text::InputFiles& inputs,
                     const Provenance& provenance) {
  const std::vector<text::InputFile> files = inputs.files();
  const std::vector<std::string> names = recorded_names(files);
  std::map<std::string, std::string> copies;
  for (std::size_t index = 0; index < files.size(); ++index) {
    const auto kept =
        std::ranges::lower_bound(provenance.inputs, names[index], {}, &Provenance::File::name);
    if (kept != provenance.inputs.end() && !kept->copy.empty() && !files[index].canonical.empty())
      copies[files[index].canonical.string()] = kept->copy;
  }
  replace_paths(document, copies);
}

std::vector<std::string> changed_programs(const Provenance& recorded,
                                          const text::InputFiles::Libraries& libraries) {
  std::vector<std::string> changes;
  if (recorded.vfnav_version != VFNAV_VERSION) {
    changes.push_back(
        fmt::format("vfnav has changed from version {} to " VFNAV_VERSION, recorded.vfnav_version));
  }
  for (const auto& [name, library] : libraries) {
    const auto plugin = std::ranges::find(recorded.plugins, name, &Provenance::Plugin::name);
    if (plugin == recorded.plugins.end()) continue;
    if (const std::string hash = plugins::library_sha256(library); hash != plugin->sha256) {
      changes.push_back(
          hash_change(fmt::format("the plugin {} in {}", name, library.filename().string()),
                      plugin->sha256, hash));
    }
  }
  return changes;
}

std::vector<std::string> changed_inputs(const Provenance& recorded,
                                        const std::vector<text::InputFile>& loaded) {
  std::vector<std::string> changes;
  const std::vector<std::string> names = recorded_names(loaded);
  for (std::size_t index = 0; index < loaded.size(); ++index) {
    const auto file = std::ranges::find(recorded.inputs, names[index], &Provenance::File::name);
    if (file != recorded.inputs.end() && file->sha256 != loaded[index].sha256)
      changes.push_back(hash_change("the input " + file->name, file->sha256, loaded[index].sha256));
  }
  return changes;
}

std::vector<std::string> changed_records(const Provenance& recorded,
                                         const std::filesystem::path& folder) {
  std::vector<std::string> changes;
  const auto check = [&](const std::string& name, const std::string& before) {
    const std::string now = hash_on_disk(folder / name);
    if (now == before) return;
    changes.push_back(now.empty() ? fmt::format("the record {} is missing", name)
                                  : hash_change("the record " + name, before, now));
  };
  for (const Provenance::File& file : recorded.resolved) check(file.name, file.sha256);
  for (const Provenance::File& file : recorded.inputs) {
    if (!file.copy.empty()) check(file.copy, file.sha256);
  }
  return changes;
}

Json provenance_json(const Provenance& provenance) {
  Json json{{"vfnav_version", provenance.vfnav_version},
            {"plugins", Json::array()},
            {"inputs", Json::array()}};
  for (const auto& [name, library, hash] : provenance.plugins) {
    json["plugins"].push_back(
        {{"name", name}, {"library", text_or_null(library)}, {"sha256", text_or_null(hash)}});
  }
  for (const auto& [name, hash, copy] : provenance.inputs)
    json["inputs"].push_back({{"name", name}, {"sha256", hash}, {"copy", text_or_null(copy)}});
  for (const Provenance::File& file : provenance.resolved)
    json["resolved"].push_back({{"name", file.name}, {"sha256", file.sha256}});
  if (!provenance.changes.empty()) json["changes"] = provenance.changes;
  return json;
}

std::string provenance_text(const Provenance& provenance) {
  return provenance_json(provenance).dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Provenance parse_provenance(std::string_view text) { return provenance_from(Json::parse(text)); }

void write_provenance(const Provenance& provenance, const std::filesystem::path& folder) {
  text::write_file(folder / provenance_file, provenance_text(provenance));
}

std::optional<Provenance> read_provenance(const std::filesystem::path& folder) {
  std::filesystem::path file = folder / summary_file;
  try {
    if (exists(file)) {
      const Json summary = read_json(file);
      if (summary.contains("provenance")) return provenance_from(summary["provenance"]);
    }
    file = folder / provenance_file;
    return exists(file) ? std::optional(provenance_from(read_json(file))) : std::nullopt;
  } catch (const Json::exception& error) {
    throw InputError({file.string()},
                     fmt::format("its provenance is damaged ({}); restore the file, or remove it",
                                 error.what()));
  }
}

}  // namespace vfnav::record
