#include "record/summary_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "record/provenance.hpp"
#include "record/read_json.hpp"
#include "text/input_error.hpp"

namespace vfnav::record {
namespace {

Json waypoint_json(const metrics::WaypointResult& reached) {
  Json json{{"waypoint", reached.waypoint},
            {"time", reached.time},
            {"position_error", reached.error.position},
            {"heading_error", reached.error.heading},
            {"approaches", reached.approaches}};
  if (!reached.name.empty()) json["name"] = reached.name;
  if (reached.altitude_error) json["altitude_error"] = *reached.altitude_error;
  return json;
}

Json plan_json(const metrics::TimedPlan& timed) {
  const State& start = timed.plan.start;
  Json json{{"time", timed.time},
            {"leg", timed.plan.leg},
            {"waypoint", timed.plan.waypoint},
            {"x", start.pose.position.x},
            {"y", start.pose.position.y},
            {"heading", start.pose.heading},
            {"speed", start.speed},
            {"curvature", start.curvature},
            {"wind_east", start.wind.x},
            {"wind_north", start.wind.y}};
  if (timed.plan.remaining) json["remaining"] = *timed.plan.remaining;
  return json;
}

Json contact_json(const metrics::Contact& contact) {
  Json json{{"kind", metrics::Contact::kind_names[static_cast<std::size_t>(contact.kind)]},
            {"time", contact.time},
            {"x", contact.position.x},
            {"y", contact.position.y},
            {"speed", contact.speed},
            {"braking", contact.braking}};
  if (contact.obstacle) json["obstacle"] = *contact.obstacle;
  return json;
}

Json percentiles_json(const metrics::Percentiles& seconds) {
  return {{"p50", seconds.p50}, {"p99", seconds.p99}, {"p999", seconds.p999}, {"max", seconds.max}};
}

metrics::TimedPlan plan_from(const Json& json,
                             const std::vector<metrics::WaypointResult>& reached) {
  // Release 0.1.0 wrote no leg. Each waypoint reached before the plan ended one.
  const double time = json.at("time");
  const std::int64_t legs_before =
      std::ranges::lower_bound(reached, time, {}, &metrics::WaypointResult::time) - reached.begin();
  const double heading = json.at("heading");
  return {.time = time,
          .plan = {.leg = json.value("leg", legs_before),
                   .waypoint = json.at("waypoint"),
                   .start = {.pose = {{json.at("x"), json.at("y")}, heading},
                             .forward = unit_vector(heading),
                             .speed = json.at("speed"),
                             .curvature = json.at("curvature"),
                             .wind = {json.at("wind_east"), json.at("wind_north")}},
                   .remaining = json.contains("remaining")
                                    ? std::optional<double>(json.at("remaining").get<double>())
                                    : std::nullopt}};
}

metrics::Percentiles percentiles_from(const Json& json) {
  return {json.at("p50"), json.at("p99"), json.at("p999"), json.at("max")};
}

/// NaN is written as null.
double number_from(const Json& json) { return json.is_null() ? std::nan("") : json.get<double>(); }

metrics::Summary summary_from(const Json& json) {
  const Json& loop = json.at("loop");
  metrics::Summary summary{.outcome = outcome_named(json.at("outcome").get<std::string>()).value(),
                           .reason = json.at("reason"),
                           .errors_are_estimates = json.at("errors_from") == "estimate",
                           .final_error = {number_from(json.at("position_error")),
                                           number_from(json.at("heading_error"))},
                           .loop = {.ticks = loop.at("ticks"),
                                    .missed_ticks = loop.at("missed_ticks"),
                                    .latency = percentiles_from(loop.at("latency"))}};
  for (const metrics::MetricInfo& metric : metrics::metric_table) {
    summary.metrics.*metric.member = json.at("metrics").value(std::string(metric.name), 0.0);
  }
  for (const metrics::OptionalMetricInfo& metric : metrics::optional_metric_table) {
    const auto found = json.at("metrics").find(metric.name);
    if (found != json.at("metrics").end()) summary.*metric.member = found->get<double>();
  }
  if (json.at("metrics").contains("planning_time_max"))
    summary.planning_time_max = json.at("metrics").at("planning_time_max").get<double>();
  summary.false_arrival = json.value("false_arrival", false);
  summary.warnings = json.value("warnings", std::vector<std::string>());
  for (const Json& reached : json.at("waypoints")) {
    summary.waypoints.push_back(
        {.waypoint = reached.at("waypoint"),
         .time = reached.at("time"),
         .error = {reached.at("position_error"), reached.at("heading_error")},
         .approaches = reached.at("approaches"),
         .name = reached.value("name", "")});
  }
  for (const Json& plan : json.at("plans"))
    summary.plans.push_back(plan_from(plan, summary.waypoints));
  return summary;
}

}  // namespace

std::string to_json(const metrics::Summary& summary, const Provenance* provenance) {
  Json json{{"version", summary_version},
            {"outcome", name_of(summary.outcome)},
            {"reason", summary.reason},
            {"errors_from", summary.errors_are_estimates ? "estimate" : "truth"},
            {"false_arrival", summary.false_arrival},
            {"position_error", summary.final_error.position},
            {"heading_error", summary.final_error.heading}};
  for (const metrics::MetricInfo& metric : metrics::metric_table) {
    json["metrics"][std::string(metric.name)] = summary.metrics.*metric.member;
  }
  for (const metrics::OptionalMetricInfo& metric : metrics::optional_metric_table) {
    if (const auto& value = summary.*metric.member)
      json["metrics"][std::string(metric.name)] = *value;
  }
  if (summary.planning_time_max) json["metrics"]["planning_time_max"] = *summary.planning_time_max;
  json["loop"] = {{"ticks", summary.loop.ticks},
                  {"missed_ticks", summary.loop.missed_ticks},
                  {"latency", percentiles_json(summary.loop.latency)}};
  if (summary.loop.lateness) json["loop"]["lateness"] = percentiles_json(*summary.loop.lateness);
  if (summary.contact) json["contact"] = contact_json(*summary.contact);
  if (summary.stop_confirmed) json["stop_confirmed"] = *summary.stop_confirmed;
  if (!summary.warnings.empty()) json["warnings"] = summary.warnings;
  json["waypoints"] = Json::array();
  for (const auto& reached : summary.waypoints) json["waypoints"].push_back(waypoint_json(reached));
  json["plans"] = Json::array();
  for (const auto& timed : summary.plans) json["plans"].push_back(plan_json(timed));
  if (provenance != nullptr) json["provenance"] = provenance_json(*provenance);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

metrics::Summary read_summary(const std::filesystem::path& file) {
  const Json json = read_json(file);
  try {
    if (json.at("version").get<int>() <= summary_version) return summary_from(json);
  } catch (const std::exception& error) {
    throw InputError({file.string()},
                     std::string("this is not a run's summary (") + error.what() +
                         "); restore it, or remove it to continue without a summary");
  }
  throw InputError({file.string()}, "a newer vfnav wrote this summary; upgrade vfnav");
}

}  // namespace vfnav::record
