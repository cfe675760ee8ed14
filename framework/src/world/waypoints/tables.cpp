// The formats whose names are nearly a scenario's own: CSV, and the YAML of Nav2's GPS logger.
#include <fmt/core.h>

#include <algorithm>

#include "text/csv.hpp"
#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

struct KeyColumn {
  std::string_view key;
  std::size_t column;
};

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
  if (!placed) {
    throw InputError(table.header_location(),
                     "cannot tell which columns hold the position; start the file with a header "
                     "such as 'x,y,heading' or 'latitude,longitude'");
  }
  look_for({"heading", "yaw", "theta"});
  look_for({"altitude", "alt"});
  look_for({"speed"});
  look_for({"pause"});
  return found;
}

}  // namespace

WaypointFile read_table(const std::string& text, const Request& request) {
  const text::Csv table(text, request.file);
  WaypointFile file;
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
                    "speed and pause",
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
