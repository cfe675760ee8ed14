#include "report/overlay_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "config/yaml.hpp"
#include "record/folder.hpp"
#include "text/numbers.hpp"
#include "text/output_file.hpp"

namespace vfnav::report {
namespace {

/// A key of the scenarios, with each run's value for it. That is empty where a run lacks the key.
using Settings = std::map<std::string, std::vector<std::string>>;

void add_settings(Settings& settings, const config::Node& node, const std::string& key,
                  std::size_t run, std::size_t runs) {
  if (node.is_scalar()) settings.try_emplace(key, runs).first->second[run] = node.text;
  for (std::size_t index = 0; index < node.children.size(); ++index) {
    const config::Node& child = node.children[index];
    add_settings(settings, child,
                 config::join_keys(key, node.is_list() ? std::to_string(index) : child.key), run,
                 runs);
  }
}

bool all_distinct(const std::vector<std::string>& texts) {
  return std::set(texts.begin(), texts.end()).size() == texts.size();
}

/// Numbers are cut to six digits, unless they would then look equal.
void shorten_numbers(std::vector<std::string>& values) {
  std::vector<std::string> cut = values;
  for (std::string& value : cut) {
    const auto number = text::parse_number(value);
    if (number && value.size() > 8) value = fmt::format("{:g}", text::without_noise(*number));
  }
  if (std::ranges::count(cut, cut.front()) < std::ssize(cut)) values = cut;
}

Settings differing_settings(std::span<const RunRecords> runs) {
  Settings settings;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    add_settings(settings, config::read_yaml(runs[run].folder / record::scenario_file), "", run,
                 runs.size());
  }
  std::erase_if(settings, [](const auto& setting) {
    return std::ranges::count(setting.second, setting.second.front()) == std::ssize(setting.second);
  });
  for (auto& [key, values] : settings) shorten_numbers(values);
  return settings;
}

/// The folders' names, with as many of their parents as it takes to tell them apart.
std::vector<std::string> folder_names(std::span<const RunRecords> runs) {
  std::vector<std::filesystem::path> rests;
  for (const RunRecords& run : runs) rests.push_back(canonical(run.folder));
  std::vector<std::string> names(runs.size());
  const auto has_more = [](const auto& rest) { return rest.has_filename(); };
  while (!all_distinct(names) && std::ranges::any_of(rests, has_more)) {
    for (std::size_t run = 0; run < runs.size(); ++run) {
      if (!has_more(rests[run])) continue;
      names[run] = rests[run].filename().string() + (names[run].empty() ? "" : "/") + names[run];
      rests[run] = rests[run].parent_path();
    }
  }
  return names;
}

/// The plugins are named where they differ, and else the settings if there are only one or two.
std::vector<std::string> default_labels(std::span<const RunRecords> runs,
                                        const Settings& settings) {
  std::vector<std::string> labels = folder_names(runs);
  for (std::size_t run = 0; run < runs.size(); ++run) {
    std::vector<std::string> notes;
    for (const char* key : {"vehicle.type", "field.type", "law.type", "mode"}) {
      if (settings.contains(key)) notes.push_back(settings.at(key)[run]);
    }
    if (notes.empty() && settings.size() <= 2) {
      for (const auto& [key, values] : settings) {
        if (!values[run].empty()) notes.push_back(fmt::format("{}={}", key, values[run]));
      }
    }
    if (!notes.empty()) labels[run] += fmt::format(" ({})", fmt::join(notes, ", "));
  }
  return labels;
}

void check_same_origin(std::span<const RunRecords> runs) {
  constexpr double same_place = 1e-8;  // degrees, or about 1 mm
  const RunRecords* first = nullptr;
  for (const RunRecords& run : runs) {
    if (!run.scenario->origin) continue;
    if (first == nullptr) first = &run;
    const geo::LatLon own = *run.scenario->origin;
    const geo::LatLon other = *first->scenario->origin;
    if (std::hypot(own.latitude - other.latitude, own.longitude - other.longitude) <= same_place)
      continue;
    throw InputError({(run.folder / record::scenario_file).string()},
                     fmt::format("this run's origin is {}, {} and that of {} is {}, {}, so their x "
                                 "and y cannot share a map; run both with the same 'origin', or "
                                 "report each alone",
                                 own.latitude, own.longitude, first->folder.string(),
                                 other.latitude, other.longitude));
  }
}

}  // namespace

void write_overlay_report(std::span<const RunRecords> runs, std::vector<std::string> labels,
                          const std::filesystem::path& file) {
  constexpr std::size_t most_settings = 60;
  check_same_origin(runs);
  const Settings settings = differing_settings(runs);
  if (labels.empty()) labels = default_labels(runs, settings);

  const Box view = view_of(runs);
  Json data{
      {"runs", Json::array()}, {"settings", Json::array()}, {"settingCount", settings.size()}};
  for (std::size_t index = 0; index < runs.size(); ++index) {
    Json& run = data["runs"].emplace_back(run_json(runs[index], view));
    run["name"] = labels[index];
    if (index > 0) {  // these are drawn only for the first run
      run["field"]["layouts"].clear();
      run["live"] = nullptr;
    }
    run["hasOrigin"] = runs[index].scenario->origin.has_value();
  }
  // Items of lists go last, so that they are what is left out.
  std::vector<std::pair<std::string, std::vector<std::string>>> rows(settings.begin(),
                                                                     settings.end());
  std::ranges::stable_sort(rows, {}, [](const auto& row) {
    return row.first.find_first_of("0123456789") != std::string::npos;
  });
  rows.resize(std::min(rows.size(), most_settings));
  for (const auto& [key, values] : rows)
    data["settings"].push_back({{"key", key}, {"values", values}});
  text::write_file(file, run_page(data, "overlay_page.js"));
}

}  // namespace vfnav::report
