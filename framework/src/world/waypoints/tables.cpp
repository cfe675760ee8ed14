// The formats whose names are nearly a scenario's own: CSV, and the YAML of Nav2's GPS logger.
#include <fmt/core.h>

#include <algorithm>

#include "text/csv.hpp"
#include "text/numbers.hpp"
#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

struct KeyColumn {
  std::string_view key;
  std::size_t column;
};

/// MAVProxy saves a fence as a return point and then a closed polygon, with no header.
bool is_mavproxy_fence(const text::Csv& table) {
  const auto& rows = table.rows();
  return table.columns().empty() && rows.size() > 4 && rows[1].cells.size() == 2 &&
         rows[1].cells == rows.back().cells;
}

/// Taken as metres, degrees put every waypoint within a hand's breadth of one distant spot.
bool x_and_y_look_like_degrees(const config::Node& list) {
  constexpr double most_spread = 0.1;
  std::optional<Vec2> first;
  double spread = 0;
  for (const config::Node& waypoint : list.children) {
    const config::Node* x = waypoint.find("x");
    const config::Node* y = waypoint.find("y");
    if (x == nullptr || y == nullptr) return false;
    const Vec2 point{text::parse_number(x->text).value_or(unlimited),
                     text::parse_number(y->text).value_or(unlimited)};
    if (std::max(std::abs(point.x), std::abs(point.y)) > 180) return false;
    if (!first) first = point;
    spread = std::max(spread, norm(point - *first));
  }
  return first && norm(*first) > 1 && spread > 0 && spread < most_spread;
}

std::vector<KeyColumn> find_key_columns(const text::Csv& table) {
  std::vector<KeyColumn> found;
  const auto look_for = [&](std::initializer_list<std::string_view> names) {
    const auto column = table.find(names);
    if (column) found.push_back({*names.begin(), *column});
    return column.has_value();
  };
  const bool has_latitude = look_for({"latitude", "lat"});
  const bool has_longitude = look_for({"longitude", "lon", "lng", "long"});
  const bool placed = has_latitude || has_longitude
                          ? has_latitude && has_longitude
                          : look_for({"x", "x_m", "east"}) && look_for({"y", "y_m", "north"});
  if (is_mavproxy_fence(table)) refuse_fence_file(table.where(table.rows().front()));
  if (!placed) {
    throw InputError(
        table.columns().empty() ? table.where(table.rows().front()) : table.header_location(),
        "cannot tell which columns hold the position, and whether in metres or degrees; start the "
        "file with a header "
        "such as 'x,y,heading' or 'latitude,longitude'");
  }
  look_for({"heading", "yaw", "theta"});
  look_for({"altitude", "alt"});
  look_for({"speed"});
  look_for({"pause"});
  look_for({"radius"});
  look_for({"max_speed", "max speed"});
  return found;
}

}  // namespace

WaypointFile read_table(const std::string& text, const Request& request) {
  text::Csv table(text, request.file);
  WaypointFile file{.warnings = table.remove_summary_rows()};
  if (table.rows().empty()) return file;
  const std::vector<KeyColumn> used = find_key_columns(table);
  std::string unused;
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    const std::string& name = table.columns()[column].name;
    if (name.empty() || name == "name" || name == "id") continue;
    if (std::ranges::find(used, column, &KeyColumn::column) != used.end()) continue;
    unused += (unused.empty() ? "" : ", ") + in_quotes(name);
  }
  if (!unused.empty()) {
    file.warnings.push_back(located(
        table.header_location(),
        fmt::format("columns not used: {}; beside the position, vfnav reads heading, altitude, "
                    "speed, max_speed, radius and pause",
                    unused)));
  }
  for (const text::CsvRow& row : table.rows()) {
    config::Node& waypoint = add_waypoint(file, table.where(row));
    for (const KeyColumn& source : used) {
      std::string value = table.value(row, source.column);
      if (value.empty() || (source.key == "altitude" && !request.has_altitude)) continue;
      set_key(waypoint, source.key, std::move(value));
    }
  }
  if (x_and_y_look_like_degrees(file.list)) {
    file.warnings.push_back(
        located(table.header_location(),
                "x and y are read as metres, but the numbers look like degrees; "
                "if they are, name the columns latitude and longitude"));
  }
  return file;
}

WaypointFile read_yaml_list(const config::Node& list, const Request& request) {
  WaypointFile file;
  for (const config::Node& item : list.children) {
    config::Node& waypoint = add_waypoint(file, item.where) = item;
    for (config::Node& entry : waypoint.children) {
      if (entry.key == "yaw" && item.find("heading") == nullptr) entry.key = "heading";
    }
    std::erase_if(waypoint.children, [&](const config::Node& entry) {
      return entry.key == "altitude" && !request.has_altitude;
    });
  }
  return file;
}

}  // namespace vfnav::waypoints
