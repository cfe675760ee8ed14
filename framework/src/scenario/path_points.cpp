// Reads a path's points from a table, a GPX file or the scenario itself.
#include <fmt/core.h>

#include <algorithm>

#include "config/values.hpp"
#include "scenario/given_path.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "text/csv.hpp"
#include "text/numbers.hpp"
#include "waypoints/gpx.hpp"

namespace vfnav::scenario {
namespace {

/// m/s per `unit`.
std::optional<double> path_speed_scale(std::string_view unit) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, unit) != names.end();
  };
  if (is_one_of({"", "m/s", "mps", "m/sec", "ms-1", "m s-1"})) return 1;
  if (is_one_of({"km/h", "kmh", "kph", "kmph", "km/hr"})) return 1 / 3.6;
  if (is_one_of({"mph", "mi/h"})) return 0.44704;
  if (is_one_of({"kn", "kt", "kts", "knot", "knots"})) return 1852.0 / 3600;
  if (unit == "cm/s") return 0.01;
  if (unit == "ft/s") return 0.3048;
  return std::nullopt;
}

/// A table's speeds. A path can be driven without them, so a bad cell is a warning.
class SpeedColumn {
 public:
  SpeedColumn(const text::Csv& table, config::Warnings& warnings)
      : table_(table), warnings_(warnings) {
    column_ = table.find({"speed", "v", "vx_mps", "velocity", "max_speed"});
    for (std::size_t column = 0; !column_ && column < table.columns().size(); ++column) {
      // Such as speed_kmh.
      const std::string_view name = table.columns()[column].name;
      const std::size_t split = name.rfind('_');
      const std::string_view stem = name.substr(0, split);
      if (split == std::string_view::npos) continue;
      if (stem != "speed" && stem != "v" && stem != "vx" && stem != "velocity") continue;
      if (!path_speed_scale(name.substr(split + 1))) continue;
      column_ = column;
      unit_of_name_ = name.substr(split + 1);
    }
    if (!column_) warn_of_other_speeds();
  }

  std::optional<double> speed_of(const text::CsvRow& row) {
    if (!column_) return std::nullopt;
    const std::string cell = text_of(row);
    if (cell.empty()) return std::nullopt;
    const auto quantity = text::parse_quantity(cell);
    const auto scale =
        quantity ? path_speed_scale(quantity->unit.empty() ? unit_of_name_ : quantity->unit)
                 : std::nullopt;
    if (!scale) {
      warn_once(warned_of_text_, row,
                fmt::format("the speed {} cannot be read, so it and others like it are ignored; "
                            "write a number in m/s, km/h, mph or knots",
                            in_quotes(cell)));
      return std::nullopt;
    }
    if (quantity->value < 0) {
      warn_once(warned_of_sign_, row,
                "this speed is negative, but a path is driven forward; the sign is ignored");
    }
    return std::abs(quantity->value) * *scale;
  }

 private:
  /// Tables have many columns that mean nothing here, but one such as target_speed may be meant.
  void warn_of_other_speeds() {
    for (const text::CsvColumn& column : table_.columns()) {
      const std::string_view name = column.name;
      const auto has = [&](std::string_view part) {
        return name.find(part) != std::string_view::npos;
      };
      if (!has("speed") && !has("_vel") && !name.starts_with("vel")) continue;
      warnings_.push_back(located(
          table_.header_location(),
          fmt::format("the column {} is not used; to limit the speed with it, call it speed",
                      in_quotes(name))));
    }
  }

  std::string text_of(const text::CsvRow& row) const {
    try {
      return table_.value(row, *column_);
    } catch (const InputError&) {
      return row.cells[*column_];  // its decimal mark is in doubt
    }
  }

  void warn_once(bool& warned, const text::CsvRow& row, std::string_view message) {
    if (!warned) warnings_.push_back(located(table_.where(row), message));
    warned = true;
  }

  const text::Csv& table_;
  config::Warnings& warnings_;
  std::optional<std::size_t> column_;
  std::string_view unit_of_name_;
  bool warned_of_text_ = false;
  bool warned_of_sign_ = false;
};

GivenPath read_point_table(text::Csv table, Scenario& scenario) {
  std::ranges::move(table.remove_summary_rows(), std::back_inserter(scenario.warnings));
  auto x = table.find({"x", "x_m", "east", "easting", "pos_x"});
  auto y = table.find({"y", "y_m", "north", "northing", "pos_y"});
  const auto latitude = table.find({"latitude", "lat"});
  const auto longitude = table.find({"longitude", "lon", "lng"});
  if (table.columns().empty()) x = 0, y = 1;
  if (!(x && y) && !(latitude && longitude)) {
    throw InputError(table.header_location(),
                     "the header names no position; call two columns x and y, or latitude and "
                     "longitude");
  }
  SpeedColumn speeds(table, scenario.warnings);
  GivenPath given{.file = table.header_location().file};
  for (const text::CsvRow& row : table.rows()) {
    const Vec2 position =
        x && y
            ? Vec2{table.number(row, *x, "m"), table.number(row, *y, "m")}
            : project({table.number(row, *latitude, "deg"), table.number(row, *longitude, "deg")},
                      table.where(row), scenario);
    if (norm(position) > 1e8) {
      throw InputError(table.where(row), "the point is over 1e8 m from the origin; give metres");
    }
    given.add({position, speeds.speed_of(row)}, {row.line});
  }
  return given;
}

GivenPath read_point_file(const std::filesystem::path& file, Scenario& scenario) {
  const std::string text = text::read_text(file, text::max_csv_size);
  if (!waypoints::is_xml(text)) return read_point_table({text, file.string()}, scenario);
  GivenPath given{.file = file.string(), .numbered = true};
  const auto points =
      waypoints::parse_gpx(text, given.file, waypoints::GpxUse::path, scenario.warnings);
  for (std::size_t index = 0; index < points.size(); ++index) {
    const waypoints::GpxPoint& point = points[index];
    const Location where =
        waypoints::numbered_point({given.file, point.line}, index, points.size());
    given.add({project(point.place, where, scenario)}, {point.line});
  }
  return given;
}

PathSource::Point read_inline_point(const config::Section& item, Scenario& scenario) {
  PathSource::Point point;
  const Parameters keys = path_point_keys(point);
  if (is_geographic(item.node())) {
    if (item.has("x") || item.has("y")) {
      item.refuse("", "give a point x and y, or latitude and longitude");
    }
    geo::LatLon place;
    Parameters geographic = origin_keys(place);
    geographic.push_back(keys.back());
    item.read(geographic);
    point.position = project(place, item.node().where, scenario);
  } else if (item.node().is_map()) {
    item.read(keys);
  } else {
    const std::vector<config::Node>& values = item.node().children;
    if (values.size() < 2 || values.size() > keys.size()) {
      item.refuse("", "a point is [x, y], [x, y, speed] or a map such as {x: 2, y: 1}");
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
      config::Node value = values[index];
      value.key = keys[index].name;
      config::read_value(value, keys[index]);
    }
  }
  return point;
}

GivenPath read_inline_points(const config::Section& list, Scenario& scenario) {
  const std::vector<config::Node>& items = list.node().children;
  if (!list.node().is_list() || items.empty()) {
    list.refuse("", "points must be a list, such as [[0, 0], [10, 0], [10, 5]]");
  }
  const auto local = std::ranges::find_if_not(items, is_geographic);
  if (!scenario.origin && local != items.end() && std::ranges::any_of(items, is_geographic)) {
    throw InputError(local->where,
                     "this point has no latitude and longitude as others do; add them, or add "
                     "'origin: {latitude: ..., longitude: ...}' for x and y to count from");
  }
  const auto line_of = [](const config::Node& item) { return item.where.line; };
  const bool share_a_line = std::ranges::adjacent_find(items, {}, line_of) != items.end();
  GivenPath given{.file = list.node().where.file, .numbered = share_a_line};
  for (std::size_t index = 0; index < items.size(); ++index) {
    given.add(read_inline_point(list.optional(std::to_string(index)), scenario),
              {items[index].where.line, items[index].where.column});
  }
  return given;
}

}  // namespace

Location GivenPath::where(std::size_t index) const {
  if (places.empty()) return {fmt::format("point {} of {}", index, file)};
  const Location place{file, places[index].line, places[index].column};
  return numbered ? waypoints::numbered_point(place, index, places.size()) : place;
}

GivenPath check_path_points(std::span<const PathSource::Point> points) {
  GivenPath given{.file = "the path"};
  PathSource::Point checked;
  const Parameters keys = path_point_keys(checked);
  for (const PathSource::Point& point : points) {
    config::Node value = config::Node::scalar({}, given.where(given.points.size()));
    const auto read = [&](const Parameter& key, double number) {
      value.key = key.name;
      value.text = text::exact(number);
      config::read_value(value, key);
    };
    checked = {};
    read(keys[0], point.position.x);
    read(keys[1], point.position.y);
    if (point.speed) read(keys[2], *point.speed);
    given.points.push_back(checked);
  }
  return given;
}

GivenPath read_path_points(const config::Section& section, const std::filesystem::path& file,
                           Scenario& scenario) {
  if (section.has("points") == !file.empty()) {
    section.refuse("points",
                   "give a path either a file or points, such as {file: track.csv} or "
                   "{points: [[0, 0], [10, 0]]}");
  }
  if (file.empty()) return read_inline_points(section.child("points"), scenario);
  GivenPath given = read_point_file(file, scenario);
  if (given.points.empty()) {
    throw InputError({given.file}, "the file has no points; give a row of x and y for each");
  }
  return given;
}

}  // namespace vfnav::scenario
