#include "report/run_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "metrics/summary.hpp"
#include "record/folder.hpp"
#include "record/live_record.hpp"
#include "record/provenance.hpp"
#include "record/summary_json.hpp"
#include "report/convergence.hpp"
#include "report/field_pictures.hpp"
#include "report/live_picture.hpp"
#include "report/obstacle_picture.hpp"
#include "report/packed_series.hpp"
#include "text/log.hpp"
#include "text/output_file.hpp"
#include "text/read_text.hpp"

namespace vfnav::report {
namespace {

constexpr std::size_t most_table_rows = 200;

Box extent_of(const RunRecords& run, Box box) {
  const auto include = [&](Vec2 point) { box = box.with(point); };
  const scenario::Mission& mission = run.scenario->mission;
  for (const auto& waypoint : mission.goals()) include(waypoint.pose.position);
  for (const TrackPoint& point : run.log.track) include(point.pose.position);
  if (mission.path) {
    for (const LinePoint& point : *mission.path->points) include(point.position);
  }
  return box;
}

/// m that the picture leaves around the drive, at the least.
double room_for(const scenario::Scenario& scenario) {
  const double turn_radius = 1 / scenario.limits.max_curvature;
  return scenario.footprint.empty() ? 2 * turn_radius
                                    : std::max(turn_radius, 1.2 * scenario.clearance.value_or(0));
}

/// Of the plugins and files that the report is drawn with, against those that the run had.
std::vector<std::string> changes_since_run(const std::filesystem::path& folder,
                                           const scenario::Scenario& scenario) {
  const auto recorded = record::read_provenance(folder);
  if (!recorded) return {};
  std::vector<std::string> changes =
      record::changed_programs(*recorded, scenario.inputs->plugins());
  std::ranges::move(record::changed_records(*recorded, folder), std::back_inserter(changes));
  return changes;
}

/// Positions are from the view's corner, so that five digits serve UTM coordinates too.
Json track_json(const LogDigest& log, Vec2 corner) {
  Json rows = Json::array();
  for (const TrackPoint& point : log.track) {
    const Vec2 position = point.pose.position - corner;
    rows.push_back({std::round(point.time * 1e4) / 1e4, rounded(position.x), rounded(position.y),
                    rounded(point.pose.heading), rounded(point.speed), point.waypoint,
                    static_cast<int>(point.gear)});
  }
  return rows;
}

/// Thinned to the points that a drawing needs: none along a straight, and more in the bends.
Json reference_path_json(const scenario::Mission& mission, const Box& view) {
  constexpr std::size_t most_points = 12'000;
  if (!mission.path) return {};
  const std::vector<LinePoint>& points = *mission.path->points;
  for (double tolerance = (view.high.x - view.low.x) / 50'000;; tolerance *= 2) {
    std::vector<const LinePoint*> kept{&points.front()};
    for (std::size_t index = 1; index + 1 < points.size(); ++index) {
      const Vec2 onward = points[index + 1].position - kept.back()->position;
      const Vec2 tangent = kept.back()->tangent;
      const double run = points[index + 1].station - kept.back()->station;
      // An arc leaves its chord by a quarter of what it leaves its tangent.
      if (norm(onward - run * tangent) / 4 > tolerance) kept.push_back(&points[index]);
    }
    kept.push_back(&points.back());
    if (kept.size() > most_points) continue;
    Json rows = Json::array();
    for (const LinePoint* point : kept) {
      const Vec2 position = point->position - view.low;
      rows.push_back({rounded(position.x), rounded(position.y)});
    }
    return rows;
  }
}

Json closest_json(const LogDigest& log, Vec2 corner) {
  if (log.least_clearance == unlimited) return {};
  const Vec2 position = log.closest.position - corner;
  return {rounded(position.x), rounded(position.y), rounded(log.closest.heading)};
}

Json charts_json(const std::vector<ColumnChart>& charts) {
  Json all = Json::array();
  for (const auto& [column, label, caption] : charts)
    all.push_back({{"column", column}, {"label", label}, {"caption", caption}});
  return all;
}

Json names_json(const scenario::Mission& mission) {
  Json names = Json::object();
  for (std::size_t index = 0; index < mission.waypoints.size(); ++index) {
    const std::string& name = mission.waypoints[index].name;
    if (!name.empty()) names[std::to_string(index)] = name;
  }
  return names;
}

Json goals_json(const scenario::Mission& mission, const Pose& start, Vec2 corner) {
  Json goals = Json::array();
  for (std::int64_t index = 0; index < std::ssize(mission.goals()); ++index) {
    const Goal goal = mission.goal(index, start);
    const Vec2 position = goal.pose.position - corner;
    goals.push_back({rounded(position.x), rounded(position.y), rounded(goal.pose.heading),
                     goal.tolerance.position, mission.is_place(mission.waypoints[index]) ? 1 : 0});
  }
  return goals;
}

Json summary_json(const metrics::Summary& summary) {
  Json figures = Json::array();
  const auto add_figure = [&](const auto& metric, double value) {
    figures.push_back({{"name", metric.name},
                       {"symbol", metric.symbol},
                       {"unit", metric.unit},
                       {"value", value}});
  };
  for (const metrics::MetricInfo& metric : metrics::metric_table) {
    if (metric.name == "shortest_length" && std::isnan(summary.final_error.position)) continue;
    add_figure(metric, summary.metrics.*metric.member);
  }
  for (const metrics::OptionalMetricInfo& metric : metrics::optional_metric_table) {
    if (const auto& value = summary.*metric.member) add_figure(metric, *value);
  }
  Json arrivals = Json::array();
  for (const metrics::WaypointResult& reached : summary.waypoints) {
    if (arrivals.size() == most_table_rows) break;
    arrivals.push_back({reached.waypoint, reached.time, reached.error.position,
                        reached.error.heading / degree, reached.approaches});
  }
  return {
      {"outcome", name_of(summary.outcome)},
      {"reason", summary.reason},
      {"warnings", summary.warnings},
      {"estimated", summary.errors_are_estimates},
      {"metrics", figures},
      {"arrivals", arrivals},
      {"finalError", {summary.final_error.position, summary.final_error.heading / degree}},
      {"arrivalCount", summary.waypoints.size()},
      {"ticks", summary.loop.ticks},
      {"missedTicks", summary.loop.missed_ticks},
      {"latency", {summary.loop.latency.p50, summary.loop.latency.p99, summary.loop.latency.max}}};
}

}  // namespace

RunRecords::RunRecords(std::filesystem::path records, const scenario::Scenario& loaded)
    : folder(std::move(records)),
      scenario(&loaded),
      charts(column_charts(loaded)),
      log(digest_log(folder / record::log_file, loaded.mission, charts)) {
  if (exists(folder / record::summary_file))
    summary = record::read_summary(folder / record::summary_file);
  changes = changes_since_run(folder, loaded);
  for (const std::string& change : changes) {
    vfnav::log::warning(
        fmt::format("{}: {} since the run, so the report's field and map may not "
                    "be those that the path was driven in; run it again",
                    folder.string(), change));
  }
}

Box view_of(std::span<const RunRecords> runs) {
  Box box{{unlimited, unlimited}, {-unlimited, -unlimited}};
  double room = 0;
  for (const RunRecords& run : runs) {
    box = extent_of(run, box);
    room = std::max(room, room_for(*run.scenario));
  }
  if (box.low.x > box.high.x) box = {};
  const Vec2 size = box.high - box.low;
  const double margin = std::max(0.1 * std::max(size.x, size.y), room);
  const double width = std::max(size.x, size.y) + 2 * margin;
  const Vec2 half = Vec2{width, std::max(size.y + 2 * margin, width / 1.6)} / 2;
  const Vec2 middle = (box.low + box.high) / 2;
  return {middle - half, middle + half};
}

Json run_json(const RunRecords& run, const Box& view) {
  const std::filesystem::path& folder = run.folder;
  const scenario::Scenario& scenario = *run.scenario;
  const LogDigest& log = run.log;
  const std::optional<metrics::Summary>& summary = run.summary;
  const Limits& limits = scenario.limits;
  const Tolerance& tolerance = scenario.mission.tolerance;
  return {
      {"name",
       weakly_canonical(absolute(folder / record::log_file)).parent_path().filename().string()},
      {"setup",
       fmt::format("{} with {} on {}, {} at {:g} Hz", scenario.field.name(), scenario.law.name(),
                   scenario.vehicle_choice.name(),
                   scenario.mode == "sim" ? "simulated" : "in hardware mode", scenario.rate)},
      {"scenario", excerpt(text::read_text(folder / record::scenario_file, 256 * text::mebibyte))},
      {"summary", summary ? summary_json(*summary) : Json()},
      {"limits",
       {{"minSpeed", limits.max_reverse_speed > 0 ? -limits.max_reverse_speed : limits.min_speed},
        {"maxSpeed", limits.max_speed},
        {"yawRate", limits.max_yaw_rate},
        {"curvature", limits.max_curvature},
        {"clearance",
         log.least_clearance < unlimited || scenario.lidar ? scenario.clearance.value_or(0) : 0},
        {"position", tolerance.position},
        {"heading", tolerance.heading / degree}}},
      {"corner", {view.low.x, view.low.y}},
      {"size", {view.high.x - view.low.x, view.high.y - view.low.y}},
      {"goals", goals_json(scenario.mission,
                           log.track.empty() ? scenario.start : log.track.front().pose, view.low)},
      {"referencePath", reference_path_json(scenario.mission, view)},
      {"obstacles", obstacle_picture(scenario)},
      {"live", live_picture(folder, scenario, view)},
      {"footprint", corners_json(scenario.footprint)},
      {"closest", closest_json(log, view.low)},
      {"track", track_json(log, view.low)},
      {"packed", packed_series(log)},
      {"columnCharts", charts_json(run.charts)},
      {"waypointNames", names_json(scenario.mission)},
      {"changes", run.changes},
      {"figures", convergence_figures(run)},
      {"loops", loops_json(run)},
      {"crossSection", cross_section_json(run)},
      {"field",
       field_pictures(scenario,
                      summary && !record::is_live(scenario) ? summary->plans
                                                            : std::vector<metrics::TimedPlan>(),
                      log, view)}};
}

void write_run_report(const RunRecords& run, const std::filesystem::path& file) {
  text::write_file(file, run_page(run_json(run, view_of({&run, 1})), "run_page.js"));
}

void write_run_report(const std::filesystem::path& folder, const scenario::Scenario& scenario) {
  write_run_report(RunRecords(folder, scenario), folder / record::report_file);
}

}  // namespace vfnav::report
