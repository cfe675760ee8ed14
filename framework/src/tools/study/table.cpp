// The results as a table for the terminal.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "study/results.hpp"
#include "study/setting.hpp"

namespace vfnav::study {
namespace {

using TableRow = std::vector<std::string>;

/// The paper's columns, then the Dubins bound and the errors at the end. The records have the rest.
constexpr std::array usual_measures{"time",
                                    "saturation_time",
                                    "control_energy",
                                    "yaw_rate_variation",
                                    "mean_curvature",
                                    "path_length",
                                    "max_reference_curvature",
                                    "max_curvature",
                                    "shortest_length",
                                    "position_error",
                                    "heading_error"};

constexpr std::size_t measures_of_a_goal = 3;  // the last of those

/// Some trials were scored, and none of them against a goal.
bool has_no_goals(const Results& results) {
  const auto any_has = [&](std::string_view measure) {
    return std::ranges::any_of(results.groups, [&](const Group& group) {
      return group.statistics.contains(measure_index(measure));
    });
  };
  return any_has("time") && !any_has("position_error");
}

/// They call the successful trials by their outcome, or by a word for both outcomes.
TableRow first_headings(const Results& results) {
  std::size_t successes = 0;
  std::size_t completed = 0;
  for (const Group& group : results.groups) {
    successes += group.successes();
    completed += group.completed();
  }
  if (completed == 0) return {"mean of arrivals", "arrived"};
  return {"mean", completed == successes ? "completed" : "succeeded"};
}

/// The indices of the measures to show. The optional ones follow if any group has them.
std::vector<std::size_t> shown_measures(const Results& results) {
  std::vector<std::size_t> shown;
  shown.reserve(measures().size());
  for (const char* name : usual_measures) shown.push_back(measure_index(name));
  if (has_no_goals(results)) shown.resize(shown.size() - measures_of_a_goal);
  for (const char* name :
       {"steering_activity", "plan_error_rms", "cross_track_rms", "cross_track_max", "replans",
        "waiting_time", "tracking_error_rms", "tracking_error_final", "settling_time"}) {
    const std::size_t index = measure_index(name);
    const auto has_it = [&](const Group& group) { return group.statistics.contains(index); };
    if (std::ranges::any_of(results.groups, has_it)) shown.push_back(index);
  }
  return shown;
}

std::string figure(double value) {
  const double size = std::abs(text::without_noise(value));
  if (size == 0) return "0";
  if (size < 0.001 || size >= 1e6) return fmt::format("{:.1e}", value);
  return fmt::format("{:.{}f}", value, size < 1 ? 3 + static_cast<int>(size < 0.01) : 2);
}

std::string group_name(const Study& study, const Group& group) {
  std::string name = study.variants[group.variant].key;
  for (std::size_t axis = 0; axis < study.sweep.size(); ++axis) {
    const std::string& key = study.sweep[axis].key;
    const config::Node& swept = study.swept(axis, group.point);
    const std::string value = is_in_degrees(key, swept) ? swept.text : setting_text(key, swept);
    const auto number = text::parse_number(value);
    name += ", " + (number ? fmt::format("{:g}", *number) : value);
  }
  return name;
}

void add_group(std::vector<TableRow>& rows, const Study& study, const Group& group,
               const std::vector<std::size_t>& shown) {
  TableRow mean{group_name(study, group), fmt::format("{}/{}", group.successes(), group.trials)};
  if (group.statistics.empty()) return rows.push_back(mean);
  TableRow margin{"  ± at 95%", ""};
  TableRow median{"  median", ""};
  for (const std::size_t index : shown) {
    if (!group.statistics.contains(index)) {
      for (TableRow* row : {&mean, &margin, &median}) row->emplace_back();
      continue;
    }
    const Statistics& statistics = group.statistics.at(index);
    const auto& interval = statistics.mean_interval;
    mean.push_back(figure(statistics.mean));
    margin.push_back(interval ? figure((interval->high - interval->low) / 2) : "");
    median.push_back(figure(statistics.median));
  }
  rows.push_back(mean);
  if (group.successes() > 1) rows.insert(rows.end(), {margin, median});
}

std::string aligned(const std::vector<TableRow>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const TableRow& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const auto starts_letter = [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; };
      widths[column] =
          std::max<std::size_t>(widths[column], std::ranges::count_if(row[column], starts_letter));
    }
  }
  std::string table;
  for (const TableRow& row : rows) {
    table += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t column = 1; column < row.size(); ++column) {
      table += fmt::format("  {:>{}}", row[column], widths[column]);
    }
    table.erase(table.find_last_not_of(' ') + 1);
    table += '\n';
  }
  return table;
}

std::string remarks_on(const Study& study, const Group& group) {
  std::vector<std::string> remarks;
  for (const auto& [outcome, count] : group.outcomes) {
    if (!is_success(outcome)) remarks.push_back(fmt::format("{} {}", count, name_of(outcome)));
  }
  if (group.false_arrivals > 0) {
    remarks.push_back(fmt::format("{} reported a false arrival", group.false_arrivals));
  }
  if (const std::size_t retried = group.successes() - group.first_approach; retried > 0) {
    remarks.push_back(fmt::format("{} needed another approach", retried));
  }
  if (group.touched_limit > 0)
    remarks.push_back(fmt::format("{} touched a limit", group.touched_limit));
  if (remarks.empty()) return {};
  std::string lines = fmt::format("{}: {}\n", group_name(study, group), fmt::join(remarks, ", "));
  if (!group.first_failures.empty()) {
    const TrialResult& first = group.first_failures.front();
    lines += fmt::format("  trial {}: {}\n", first.run.trial, first.reason);
  }
  return lines;
}

}  // namespace

std::string to_table(const Study& study, const Results& results) {
  std::vector<TableRow> rows{first_headings(results), {"", ""}};
  const std::vector<std::size_t> shown = shown_measures(results);
  for (const std::size_t index : shown) {
    rows[0].emplace_back(measures()[index].symbol);
    rows[1].emplace_back(measures()[index].unit);
  }
  std::string swept;
  for (const config::Node& axis : study.sweep) swept += ", " + axis.key;
  std::string remarks;
  for (const Group& group : results.groups) {
    add_group(rows, study, group, shown);
    remarks += remarks_on(study, group);
  }
  return (swept.empty() ? "" : "By variant" + swept + "\n") + aligned(rows) +
         (remarks.empty() ? "" : '\n' + remarks);
}

}  // namespace vfnav::study
