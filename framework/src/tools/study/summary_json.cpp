#include <nlohmann/json.hpp>

#include "record/summary_json.hpp"
#include "study/results.hpp"
#include "study/setting.hpp"

namespace vfnav::study {
namespace {

using Json = nlohmann::ordered_json;

Json interval_json(const std::optional<Interval>& interval) {
  return interval ? Json{interval->low, interval->high} : Json();
}

Json statistics_json(const Statistics& statistics) {
  return {{"mean", statistics.mean},
          {"mean_ci", interval_json(statistics.mean_interval)},
          {"standard_deviation", statistics.deviation},
          {"median", statistics.median},
          {"median_ci", interval_json(statistics.median_interval)},
          {"quartiles", interval_json(statistics.quartiles)},
          {"whiskers", interval_json(statistics.whiskers)},
          {"min", statistics.extremes.low},
          {"max", statistics.extremes.high}};
}

Json point_json(const Study& study, std::size_t point) {
  Json json = Json::object();
  for (std::size_t axis = 0; axis < study.sweep.size(); ++axis) {
    const std::string& key = study.sweep[axis].key;
    const std::string value = setting_text(key, study.swept(axis, point));
    const auto number = text::parse_number(value);
    json[key] = number ? Json(*number) : Json(value);
  }
  return json;
}

Json group_json(const Study& study, const Group& group) {
  Json json{
      {"variant", study.variants[group.variant].key},
      {"point", group.point},
      {"sweep", point_json(study, group.point)},
      {"trials", group.trials},
      {"arrived", group.successes()},
      {"arrived_ci",
       group.trials > 0 ? interval_json(share_interval(group.successes(), group.trials)) : Json()},
      {"completed", group.completed()},
      {"first_approach", group.first_approach},
      {"false_arrivals", group.false_arrivals},
      {"touched_limit", group.touched_limit},
      {"failures", Json::object()},
      {"first_failures", Json::array()},
      {"metrics", Json::object()}};
  for (const auto& [outcome, count] : group.outcomes) {
    if (!is_success(outcome)) json["failures"][std::string(name_of(outcome))] = count;
  }
  for (const TrialResult& failure : group.first_failures) {
    json["first_failures"].push_back({{"trial", failure.run.trial},
                                      {"outcome", name_of(failure.outcome)},
                                      {"reason", failure.reason}});
  }
  for (const auto& [index, statistics] : group.statistics) {
    json["metrics"][std::string(measures()[index].name)] = statistics_json(statistics);
  }
  return json;
}

}  // namespace

std::string to_json(const Study& study, const Results& results) {
  Json json{{"version", record::summary_version},
            {"outcome", results.finished_runs == study.runs() ? "finished" : "interrupted"},
            {"trials", study.trials},
            {"seed", study.seed},
            {"runs", study.runs()},
            {"finished_runs", results.finished_runs}};
  for (const Group& group : results.groups) json["groups"].push_back(group_json(study, group));
  json["provenance"] = record::provenance_json(results.provenance);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace vfnav::study
