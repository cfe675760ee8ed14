#include "report/live_picture.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "map/obstacle_map.hpp"
#include "record/folder.hpp"
#include "record/log_reader.hpp"
#include "report/seen_cells.hpp"
#include "text/log.hpp"

namespace vfnav::report {
namespace {

// With these, all of it adds about 2 MB to the page at the most.
constexpr std::size_t most_drawn_scans = 400;
constexpr std::size_t most_drawn_beams = 360;
constexpr std::size_t most_drawn_plan_points = 200;
constexpr std::size_t most_seen_cells = 30'000;
constexpr std::size_t most_drawn_holds = 1000;

/// s, as the track has it; null for a time that never came.
Json time_json(double time) {
  return time < unlimited ? Json(std::round(time * 1e4) / 1e4) : Json();
}

/// Every n-th of `items`, and the last.
template <class Item>
std::vector<const Item*> evenly_chosen(const std::vector<Item>& items, std::size_t most) {
  std::vector<const Item*> chosen;
  const std::size_t stride = record::stride_for(items.size(), most);
  for (std::size_t index = 0; index + 1 < items.size(); index += stride)
    chosen.push_back(&items[index]);
  if (!items.empty()) chosen.push_back(&items.back());
  return chosen;
}

/// Ranges are in thousandths of the lidar's reach, and -1 where a beam tells nothing.
Json scans_json(const std::vector<record::RecordedScan>& scans, Vec2 corner) {
  Json list = Json::array();
  for (const record::RecordedScan* scan : evenly_chosen(scans, most_drawn_scans)) {
    const std::size_t stride = record::stride_for(scan->ranges.size(), most_drawn_beams);
    std::vector<long> ranges;
    for (std::size_t beam = 0; beam < scan->ranges.size(); beam += stride) {
      const double share = scan->ranges[beam] / scan->max_range;
      ranges.push_back(share >= 0 ? std::lround(1000 * std::min(share, 1.0)) : -1);
    }
    const Vec2 origin = scan->lidar.position - corner;
    list.push_back({{"time", time_json(scan->time)},
                    {"origin", {rounded(origin.x), rounded(origin.y)}},
                    {"angle", rounded(scan->lidar.heading + scan->first_angle)},
                    {"step", rounded(scan->angle_step * static_cast<double>(stride))},
                    {"reach", rounded(scan->max_range)},
                    {"ranges", ranges}});
  }
  return list;
}

Json seen_json(const std::vector<record::RecordedScan>& scans, const scenario::Scenario& scenario,
               const Box& view) {
  constexpr double most_cells_across = 400;
  const double finest = std::max(scenario.lidar.value_or(scenario::Lidar()).resolution,
                                 (view.high.x - view.low.x) / most_cells_across);
  for (double side = finest;; side *= 2) {
    const auto cells = seen_cells(scans, scenario.obstacles.get(), view, side, most_seen_cells);
    if (!cells) continue;
    Json rows = Json::array();
    for (const SeenCell& cell : *cells)
      rows.push_back({cell.column, cell.row, time_json(cell.from), time_json(cell.until)});
    return {{"side", side}, {"cells", rows}};
  }
}

Json plans_json(const std::vector<record::RecordedPlan>& plans, Vec2 corner) {
  Json list = Json::array();
  for (const record::RecordedPlan& plan : plans) {
    Json points = Json::array();
    for (const Vec2* point : evenly_chosen(plan.points, most_drawn_plan_points))
      points.push_back({rounded(point->x - corner.x), rounded(point->y - corner.y)});
    list.push_back({{"number", plan.number},
                    {"time", time_json(plan.time)},
                    {"until", time_json(plan.until)},
                    {"points", points}});
  }
  return list;
}

Json hidden_json(const std::vector<scenario::HiddenObstacle>& obstacles, Vec2 corner) {
  Json list = Json::array();
  for (const scenario::HiddenObstacle& obstacle : obstacles) {
    Json corners = Json::array();
    for (const Vec2 point : obstacle.corners)
      corners.push_back({rounded(point.x - corner.x), rounded(point.y - corner.y)});
    list.push_back({{"corners", corners},
                    {"radius", obstacle.radius},
                    {"velocity", {obstacle.velocity.x, obstacle.velocity.y}}});
  }
  return list;
}

/// When the vehicle waited or was paused. Of too many such times, the longest are kept.
Json holds_json(const std::filesystem::path& file) {
  struct Hold {
    double from;
    double until;
    std::string activity;
  };
  std::vector<Hold> holds;
  record::LogReader log(file);
  const std::optional<std::size_t> column = log.find_column("activity");
  for (std::string before; column && log.next(); before = log.text(*column)) {
    const double time = log[log.column("t")];
    if (!holds.empty() && before == holds.back().activity) holds.back().until = time;
    const std::string_view activity = log.text(*column);
    if (activity == before || (activity != "waiting" && activity != "paused")) continue;
    if (holds.size() == most_drawn_holds) {
      holds.erase(std::ranges::min_element(
          holds, {}, [](const Hold& hold) { return hold.until - hold.from; }));
    }
    holds.push_back({time, time, std::string(activity)});
  }
  Json list = Json::array();
  for (const Hold& hold : holds)
    list.push_back({time_json(hold.from), time_json(hold.until), hold.activity});
  return list;
}

}  // namespace

Json live_picture(const std::filesystem::path& folder, const scenario::Scenario& scenario,
                  const Box& view) {
  const bool has_hidden = scenario.mode == "sim" && !scenario.sim.obstacles.empty();
  if (!record::is_live(scenario) && !has_hidden) return {};

  Json missing = Json::array();
  const auto read_if = [&](bool expected, const auto& read, std::string_view file) {
    try {
      if (expected) return read(folder / file);
    } catch (const InputError& error) {
      log::warning(fmt::format("{}; the report is drawn without {}", error.what(), file));
      missing.push_back(file);
    }
    return decltype(read(folder))();
  };
  const auto scans = read_if(scenario.lidar.has_value(), record::read_scans, record::scans_file);
  const auto plans = read_if(record::is_live(scenario), record::read_plans, record::plans_file);
  return {{"scans", scans_json(scans, view.low)},
          {"seen", seen_json(scans, scenario, view)},
          {"plans", plans_json(plans, view.low)},
          {"hidden", has_hidden ? hidden_json(scenario.sim.obstacles, view.low) : Json::array()},
          {"holds", holds_json(folder / record::log_file)},
          {"missing", missing}};
}

}  // namespace vfnav::report
