#include "record/summary_json.hpp"

#include <nlohmann/json.hpp>

namespace vfnav::record {
namespace {

using Json = nlohmann::ordered_json;

Json waypoint_json(const metrics::WaypointResult& reached) {
  Json json{{"waypoint", reached.waypoint},
            {"time", reached.time},
            {"position_error", reached.error.position},
            {"heading_error", reached.error.heading},
            {"approaches", reached.approaches}};
  if (reached.altitude_error) json["altitude_error"] = *reached.altitude_error;
  return json;
}

Json plan_json(const metrics::TimedPlan& timed) {
  const State& start = timed.plan.start;
  return {{"time", timed.time},
          {"waypoint", timed.plan.waypoint},
          {"x", start.pose.position.x},
          {"y", start.pose.position.y},
          {"heading", start.pose.heading},
          {"speed", start.speed},
          {"curvature", start.curvature},
          {"wind_east", start.wind.x},
          {"wind_north", start.wind.y}};
}

Json percentiles_json(const metrics::Percentiles& seconds) {
  return {{"p50", seconds.p50}, {"p99", seconds.p99}, {"p999", seconds.p999}, {"max", seconds.max}};
}

}  // namespace

std::string to_json(const metrics::Summary& summary) {
  Json json{{"version", summary_version},
            {"outcome", name_of(summary.outcome)},
            {"reason", summary.reason},
            {"errors_from", summary.errors_are_estimates ? "estimate" : "truth"},
            {"position_error", summary.final_error.position},
            {"heading_error", summary.final_error.heading}};
  for (const metrics::MetricInfo& metric : metrics::metric_table) {
    json["metrics"][std::string(metric.name)] = summary.metrics.*metric.member;
  }
  json["loop"] = {{"ticks", summary.loop.ticks},
                  {"missed_ticks", summary.loop.missed_ticks},
                  {"latency", percentiles_json(summary.loop.latency)}};
  json["waypoints"] = Json::array();
  for (const auto& reached : summary.waypoints) json["waypoints"].push_back(waypoint_json(reached));
  json["plans"] = Json::array();
  for (const auto& timed : summary.plans) json["plans"].push_back(plan_json(timed));
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace vfnav::record
