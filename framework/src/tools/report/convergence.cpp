#include "report/convergence.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "record/live_record.hpp"
#include "report/field_pictures.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"

namespace vfnav::report {
namespace {

/// Of the heading error in rad, and of the level in its own unit.
constexpr double settling_band = 0.01;

using Loop = std::span<const metrics::WaypointResult>;

/// Calls `use` with the field as it was first planned and with its goal, if it has a level.
template <class Use>
void with_first_field(const RunRecords& run, const Use& use) {
  if (!run.summary || run.summary->plans.empty() || record::is_live(*run.scenario)) return;
  try {
    const auto field = run.scenario->make_field();
    if (field->traits().level_name.empty()) return;
    std::vector<Goal> onward;
    const Leg leg = plan_again(*field, *run.scenario, run.summary->plans, 0, onward);
    use(*field, leg.goal.pose);
  } catch (...) {
    log::debug("the field's level is left out of the report: " + text::current_failure());
  }
}

/// The time from which `error` stays within the band, up to `until`.
template <class Error>
std::optional<double> settling_time(const LogDigest& log, double until, const Error& error) {
  std::optional<double> since;
  for (const TrackPoint& point : log.track) {
    if (point.time >= until) break;
    const bool within = std::abs(error(point)) <= settling_band;
    since = within ? std::optional(since.value_or(point.time)) : std::nullopt;
  }
  return since;
}

/// The arrivals of each whole loop after the first, which begins somewhere else.
std::vector<Loop> later_loops(const RunRecords& run) {
  const scenario::Mission& mission = run.scenario->mission;
  if (!run.summary || mission.loops < 2 || mission.path || mission.waypoints.empty() ||
      run.scenario->takes_goals)
    return {};
  const Loop arrivals = run.summary->waypoints;
  const std::size_t length = mission.waypoints.size() - mission.loop_from;
  std::vector<Loop> loops;
  for (std::size_t at = mission.waypoints.size(); at + length <= arrivals.size(); at += length)
    loops.push_back(arrivals.subspan(at, length));
  return loops;
}

double end_of_first_loop(const RunRecords& run) {
  return run.summary->waypoints[run.scenario->mission.waypoints.size() - 1].time;
}

/// From the goal outward, `step` m at a time, without the point at which the level turns back.
std::vector<Vec2> monotonic_side(const Field& field, Vec2 goal, Vec2 step) {
  constexpr int most_steps = 300;
  std::vector<Vec2> points{goal};
  const double rise = field.level(goal + step) - field.level(goal);
  for (int index = 1; index <= most_steps; ++index) {
    const Vec2 next = goal + index * step;
    const bool goes_on = (field.level(next) - field.level(points.back())) * rise > 0;
    if (!goes_on) {
      if (points.size() > 1) points.pop_back();
      break;
    }
    points.push_back(next);
  }
  return points;
}

}  // namespace

Json convergence_figures(const RunRecords& run) {
  Json figures = Json::array();
  if (!run.summary || run.summary->waypoints.empty()) return figures;
  const auto add = [&](const char* name, const char* symbol, const char* unit,
                       std::optional<double> value) {
    if (value)
      figures.push_back({{"name", name}, {"symbol", symbol}, {"unit", unit}, {"value", *value}});
  };
  const double arrival = run.summary->waypoints.front().time;
  const auto& plans = run.summary->plans;
  with_first_field(run, [&](const Field& field, const Pose& goal) {
    add("heading_settling_time", "T_c", "s",
        settling_time(run.log, arrival, [](const TrackPoint& point) { return point.field_error; }));
    if (plans.size() > 1 && plans[1].plan.leg == plans[0].plan.leg) return;  // the levels moved
    add("level_settling_time", "T_b", "s",
        settling_time(run.log, arrival, [&](const TrackPoint& point) {
          return field.level(point.pose.position) - field.level(goal.position);
        }));
  });

  const std::vector<Loop> loops = later_loops(run);
  if (loops.empty()) return figures;
  control::PoseError sum{};
  for (const Loop& loop : loops) {
    for (const metrics::WaypointResult& reached : loop)
      sum = {sum.position + reached.error.position, sum.heading + reached.error.heading};
  }
  const auto count = static_cast<double>(loops.size());
  const double arrivals = count * static_cast<double>(loops.front().size());
  add("loop_period", "ΔT", "s", (loops.back().back().time - end_of_first_loop(run)) / count);
  add("loop_position_error", "e_p", "m", sum.position / arrivals);
  add("loop_heading_error", "e_θ", "rad", sum.heading / arrivals);
  return figures;
}

Json loops_json(const RunRecords& run) {
  constexpr std::size_t most_arrivals = 2000;
  const std::vector<Loop> loops = later_loops(run);
  if (loops.size() < 2 || 2 * loops.front().size() > most_arrivals) return {};
  Json rows = Json::array();
  for (std::size_t index = 0; index < std::min(loops.size(), most_arrivals / loops.front().size());
       ++index) {
    Json& row = rows.emplace_back(Json::array());
    for (const metrics::WaypointResult& reached : loops[index]) {
      row.push_back(
          {reached.time, rounded(reached.error.position), rounded(reached.error.heading / degree)});
    }
  }
  return {{"start", end_of_first_loop(run)},
          {"firstWaypoint", run.scenario->mission.loop_from},
          {"arrivals", rows}};
}

Json cross_section_json(const RunRecords& run) {
  Json rows = Json::array();
  if (!run.scenario->mission.has_goal()) return rows;
  with_first_field(run, [&](const Field& field, const Pose& goal) {
    const Vec2 ahead = unit_vector(goal.heading);
    const double step = 0.04 / run.scenario->limits.max_curvature;
    Vec2 up{-ahead.y, ahead.x};
    if (field.level(goal.position + step * up) < field.level(goal.position)) up = -1.0 * up;
    std::vector<Vec2> points = monotonic_side(field, goal.position, -step * up);
    std::ranges::reverse(points);
    const std::vector<Vec2> above = monotonic_side(field, goal.position, step * up);
    points.insert(points.end(), above.begin() + 1, above.end());
    for (const Vec2 point : points) {
      const FieldSample sample = field.sample(point, 0);
      if (sample.singular) continue;
      rows.push_back({rounded(field.level(point)), rounded(dot(sample.direction, ahead)),
                      rounded(dot(sample.direction, up)), rounded(sample.along)});
    }
  });
  return rows;
}

std::string figures_json(std::span<const RunRecords> runs) {
  Json all = Json::array();
  for (const RunRecords& run : runs) {
    Json figures = Json::object();
    for (const Json& figure : convergence_figures(run))
      figures[figure["name"].get<std::string>()] = figure["value"];
    all.push_back({{"folder", run.folder.string()},
                   {"figures", figures},
                   {"cross_section", cross_section_json(run)}});
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace vfnav::report
