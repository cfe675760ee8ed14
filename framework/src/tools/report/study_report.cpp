#include "report/study_report.hpp"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "config/yaml.hpp"
#include "record/folder.hpp"
#include "record/read_json.hpp"
#include "record/summary_json.hpp"
#include "report/page.hpp"
#include "report/sweep_axes.hpp"
#include "study/journal.hpp"
#include "text/csv.hpp"
#include "text/log.hpp"

namespace vfnav::report {
namespace {

Json read_study_summary(const std::filesystem::path& file) {
  const std::string remedy = "write it again with 'vfnav study study.yaml --out . --resume' there";
  if (!exists(file)) throw InputError({file.string()}, "the study left no summary; " + remedy);
  Json summary = record::read_json(file);
  if (summary.is_object() && summary["version"] > record::summary_version) {
    throw InputError({file.string()}, "a newer vfnav wrote this summary; upgrade vfnav");
  }
  const auto is_group = [](const Json& group) {
    return group.contains("metrics") && group.contains("variant") && group["variant"].is_string();
  };
  if (!summary.is_object() || summary["groups"].empty() ||
      !std::all_of(summary["groups"].begin(), summary["groups"].end(), is_group)) {
    throw InputError({file.string()}, "this is not a study's summary; " + remedy);
  }
  return summary;
}

Json sketches_json(const std::filesystem::path& file, const Json& groups) {
  std::map<std::string, std::string> names;  // by the cell that stands for each
  for (const Json& group : groups) {
    const auto name = group["variant"].get<std::string>();
    names[text::cells_of_line(text::csv_cell(name)).front()] = name;
  }
  const std::string content = text::read_text(file, 256 * text::mebibyte);
  std::string_view rest = content;
  Json sketches = Json::array();
  for (int line = 1; !rest.empty(); ++line) {
    const auto cells = text::take_csv_row(rest);
    if (!cells || cells->size() != 5) {
      throw InputError({file.string(), line}, "this line is damaged or was edited; remove it");
    }
    if (line == 1) continue;
    sketches.push_back({{"variant", names[(*cells)[0]]},
                        {"trial", (*cells)[1]},
                        {"outcome", (*cells)[2]},
                        {"goal", (*cells)[3]},
                        {"points", (*cells)[4]}});
  }
  return sketches;
}

Json changes_since_study(const record::Provenance& recorded, const plugins::Registry& registry,
                         const std::filesystem::path& folder) {
  text::InputFiles::Libraries libraries;
  for (const plugins::Entry& entry : registry.entries()) libraries[entry.full_name()] = entry.file;
  std::vector<std::string> changes = record::changed_programs(recorded, libraries);
  std::ranges::move(record::changed_records(recorded, folder), std::back_inserter(changes));
  for (const std::string& change : changes) {
    log::warning(folder.string() + ": " + change +
                 " since the study, so a replay may give other results; run the study again");
  }
  return changes;
}

}  // namespace

void write_study_report(const std::filesystem::path& folder, const std::filesystem::path& file) {
  Json summary = read_study_summary(folder / record::summary_file);
  summary.erase("provenance");
  const plugins::Registry registry;
  const auto recorded = record::read_provenance(folder);
  const std::string written = text::read_text(folder / study::study_file, 256 * text::mebibyte);
  Json measures = Json::array();
  const auto any_group_has = [&](std::string_view name) {
    return std::any_of(summary["groups"].begin(), summary["groups"].end(),
                       [&](const Json& group) { return group["metrics"].contains(name); });
  };
  for (const study::Measure& measure : study::measures()) {
    // Trials without a goal lack some of the usual measures too.
    if (!any_group_has(measure.name) && (measure.optional || any_group_has("time"))) continue;
    measures.push_back(
        {{"name", measure.name}, {"symbol", measure.symbol}, {"unit", measure.unit}});
  }
  const std::filesystem::path obstacles = folder / study::obstacles_file;
  const Json data{
      {"name", canonical(folder).filename().string()},
      {"study", excerpt(written)},
      {"sweepAxes",
       sweep_axes(config::parse_yaml(written, (folder / study::study_file).string()), registry)},
      {"changes", recorded ? changes_since_study(*recorded, registry, folder) : Json::array()},
      {"changesWithin", recorded ? Json(recorded->changes) : Json::array()},
      {"summary", summary},
      {"measures", measures},
      {"obstacles", exists(obstacles) ? record::read_json(obstacles) : Json()},
      {"sketches", sketches_json(folder / study::paths_file, summary["groups"])}};
  text::write_file(file.empty() ? folder / record::report_file : file,
                   page(data, {"obstacles.js", "study_plots.js", "study_page.js"}));
}

}  // namespace vfnav::report
