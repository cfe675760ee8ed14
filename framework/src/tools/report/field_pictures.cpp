#include "report/field_pictures.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "map/obstacle_map.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"

namespace vfnav::report {
namespace {

// These keep the page small and quick, however many legs the mission has.
constexpr std::size_t most_plans = 64;
constexpr std::size_t most_layouts = 24;
constexpr double steps_across_view = 4000;

/// Each line is x, y, then the moves from point to point, in whole steps from the view's corner.
Json layout_json(const std::vector<Polyline>& lines, Vec2 corner, double step) {
  Json layout = Json::array();
  for (const Polyline& line : lines) {
    std::vector<long> moves;
    long x = 0;
    long y = 0;
    for (const Vec2 point : line) {
      const Vec2 steps = (point - corner) / step;
      moves.insert(moves.end(), {std::lround(steps.x) - x, std::lround(steps.y) - y});
      x = std::lround(steps.x);
      y = std::lround(steps.y);
    }
    layout.push_back(moves);
  }
  return layout;
}

/// The heading error, the field's level and the time, while the field was followed towards
/// `waypoint`. At rest there is no heading error.
Json phase_json(const Field& field, const LogDigest& log, int waypoint, double from, double until) {
  Json points = Json::array();
  for (const TrackPoint& point : log.track) {
    if (point.time < from || point.time >= until || point.waypoint != waypoint) continue;
    points.push_back(
        {point.speed == 0 ? Json() : Json(std::round(point.field_error / degree * 100) / 100),
         rounded(field.level(point.pose.position)), std::round(point.time * 1e4) / 1e4});
  }
  return {{"waypoint", waypoint}, {"points", points}};
}

/// For a field that depends on time: layouts at evenly spaced times, each shown while it is the
/// nearest.
Json snapshots(Field& field, const scenario::Scenario& scenario,
               const std::vector<metrics::TimedPlan>& plans, double duration, const Box& view) {
  const double step = (view.high.x - view.low.x) / steps_across_view;
  const double interval = duration / most_layouts;
  Json pictures{{"step", step}, {"levelName", ""}};
  for (const char* list : {"layouts", "spells", "phases", "times"}) pictures[list] = Json::array();
  std::vector<Goal> onward;
  std::optional<std::size_t> planned;
  Leg leg;
  for (std::size_t count = 0; count <= most_layouts; ++count) {
    const double time = interval * static_cast<double>(count);
    const auto later = std::ranges::upper_bound(plans.begin() + 1, plans.end(), time, {},
                                                &metrics::TimedPlan::time);
    const auto index = static_cast<std::size_t>(later - plans.begin() - 1);
    Json shown;
    try {
      if (planned != index) leg = plan_again(field, scenario, plans, index, onward);
      planned = index;
      const auto lines = streamlines(field, leg, view, scenario.obstacles.get(), time);
      shown = pictures["layouts"].size();
      pictures["layouts"].push_back(layout_json(lines, view.low, step));
      pictures["times"].push_back(time);
    } catch (...) {
      log::debug("a layout is left out of the report: " + text::current_failure());
    }
    pictures["spells"].push_back({time - interval / 2, shown});
  }
  return pictures;
}

}  // namespace

Leg plan_again(Field& field, const scenario::Scenario& scenario,
               const std::vector<metrics::TimedPlan>& plans, std::size_t index,
               std::vector<Goal>& onward) {
  const control::Plan& plan = plans[index].plan;
  const Pose& origin = plans.front().plan.start.pose;
  Leg leg = scenario.mission.leg(plan.leg, origin, plan.start, scenario.limits, plan.remaining);
  scenario.mission.look_ahead(leg, plan.leg, origin, onward);
  field.begin(leg);
  return leg;
}

Json field_pictures(const scenario::Scenario& scenario,
                    const std::vector<metrics::TimedPlan>& plans, const LogDigest& log,
                    const Box& view) {
  const auto field = scenario.make_field();
  if (field->traits().depends_on_time && !plans.empty() && !log.track.empty())
    return snapshots(*field, scenario, plans, log.track.back().time, view);
  const std::string level_name = field->traits().level_name;
  const double step = (view.high.x - view.low.x) / steps_across_view;
  Json layouts = Json::array();
  std::vector<Goal> onward;
  Json spells = Json::array();
  Json phases = Json::array();
  std::map<int, Json> repeating;  // by waypoint: a layout that came out the same twice

  for (std::size_t index = 0; index < plans.size(); ++index) {
    const auto& [time, plan] = plans[index];
    Json shown = repeating[plan.waypoint];
    try {
      if (index < most_plans && layouts.size() < most_layouts) {
        const Leg leg = plan_again(*field, scenario, plans, index, onward);
        Json layout = layout_json(streamlines(*field, leg, view, scenario.obstacles.get(), 0),
                                  view.low, step);
        const auto same = std::find(layouts.begin(), layouts.end(), layout);
        shown = same - layouts.begin();
        repeating[plan.waypoint] = same == layouts.end() ? Json() : shown;
        if (same == layouts.end()) layouts.push_back(std::move(layout));
        double until = unlimited;
        if (index + 1 < plans.size()) until = plans[index + 1].time;
        if (!level_name.empty())
          phases.push_back(phase_json(*field, log, plan.waypoint, time, until));
      }
    } catch (...) {
      log::debug("a layout is left out of the report: " + text::current_failure());
    }
    if (spells.empty() || spells.back()[1] != shown) spells.push_back({time, shown});
  }
  return {{"step", step},
          {"layouts", layouts},
          {"spells", spells},
          {"levelName", level_name},
          {"phases", phases}};
}

}  // namespace vfnav::report
