#include <fmt/core.h>

#include "paths/smooth.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "text/csv.hpp"
#include "waypoints/gpx.hpp"

namespace vfnav::scenario {
namespace {

struct GivenPoints {
  std::vector<Vec2> positions;
  std::vector<int> lines;  ///< of the file

  void add(Vec2 position, int line) {
    positions.push_back(position);
    lines.push_back(line);
  }
};

GivenPoints read_point_table(const text::Csv& table, Scenario& scenario) {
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
  GivenPoints points;
  for (const text::CsvRow& row : table.rows()) {
    const Vec2 position =
        x && y
            ? Vec2{table.number(row, *x, "m"), table.number(row, *y, "m")}
            : project({table.number(row, *latitude, "deg"), table.number(row, *longitude, "deg")},
                      table.where(row), scenario);
    if (norm(position) > 1e8) {
      throw InputError(table.where(row), "the point is over 1e8 m from the origin; give metres");
    }
    points.add(position, row.line);
  }
  return points;
}

GivenPoints read_points(const std::filesystem::path& file, Scenario& scenario) {
  const std::string text = text::read_text(file, text::max_csv_size);
  if (!waypoints::is_xml(text)) return read_point_table({text, file.string()}, scenario);
  GivenPoints points;
  for (const waypoints::GpxPoint& point :
       waypoints::parse_gpx(text, file.string(), waypoints::GpxUse::path, scenario.warnings)) {
    points.add(project(point.place, {file.string(), point.line}, scenario), point.line);
  }
  return points;
}

/// Refuses a line that could not be smoothed, and warns of one that was eased.
void judge(const paths::Smoothed& line, const GivenPoints& given, const PathSource& path,
           double radius, config::Warnings& warnings) {
  using Verdict = paths::Smoothed::Verdict;
  const Location where{path.file.string(), given.lines[line.culprit]};
  const Vec2 at = given.positions[line.culprit];
  const std::string bend = fmt::format(
      "near ({:.2f}, {:.2f}) the line bends more tightly than the {:.3g} m radius that "
      "this vehicle can follow",
      at.x, at.y, radius);
  switch (line.verdict) {
    case Verdict::too_short:
      throw InputError({where.file},
                       fmt::format("a{} path needs at least {} points that lie apart; add more",
                                   path.closed ? " closed" : "n open", path.closed ? 3 : 2));
    case Verdict::too_long:
      throw InputError({where.file},
                       fmt::format("the path is longer than the limit of {:.0f} m for this vehicle "
                                   "({:g} turning radii); check that it is in metres, or split it",
                                   paths::longest_line * radius, paths::longest_line));
    case Verdict::too_sharp:
      throw InputError(where, bend +
                                  ", and cannot be eased; redraw it there or, if the points are "
                                  "noisy, raise mission.path.max_deviation");
    case Verdict::too_far:
      throw InputError(
          where,
          fmt::format("{}; {} it would move it by {:.3g} m, which is more than "
                      "mission.path.max_deviation, {:.3g} m; raise that, or redraw the line",
                      line.eased
                          ? bend
                          : fmt::format("near ({:.2f}, {:.2f}) the line is rough", at.x, at.y),
                      line.eased ? "easing" : "smoothing", line.deviation, line.max_deviation));
    case Verdict::good:
      if (line.eased && !path.max_deviation) {
        warnings.push_back(located(where, fmt::format("{}; it is eased by {:.3g} m (state "
                                                      "mission.path.max_deviation to accept that)",
                                                      bend, line.deviation)));
      }
  }
}

}  // namespace

void read_path(const config::Section& section, const Law& law, Scenario& scenario) {
  PathSource path{.end_speed = scenario.limits.min_speed};
  section.read(path_keys(path));
  if (path.join.empty()) path.join = path.closed ? "nearest" : "first";
  check_speed(section, path.end_speed, scenario.limits, "end_speed");
  const std::optional<double> share = scenario.make_field()->traits().line_share;
  if (!share) {
    section.refuse("", fmt::format("the field '{}' leads only to waypoints; use the field route to "
                                   "follow a path",
                                   scenario.field.name()));
  }

  const GivenPoints given = read_points(path.file, scenario);
  if (given.positions.empty()) {
    throw InputError({path.file.string()},
                     "the file has no points; give a row of x and y for each");
  }
  const double curvature = *share * scenario.limits.curvature_at(path.end_speed);
  paths::Smoothed line = paths::smooth(given.positions, {.closed = path.closed,
                                                         .curvature = curvature,
                                                         .max_deviation = path.max_deviation,
                                                         .length = path.smoothing});
  judge(line, given, path, 1 / curvature, scenario.warnings);

  Mission& mission = scenario.mission;
  const LinePoint end = line.points.back();
  mission.waypoints = {{.pose = {end.position, angle_of(end.tangent)}, .speed = path.end_speed}};
  mission.path = {.points = std::make_shared<const std::vector<LinePoint>>(std::move(line.points)),
                  .closed = path.closed,
                  .join_nearest = path.join == "nearest"};
  mission.path_source = std::move(path);
  scenario.law.vet(section.node(),
                   [&] { law.check_goal(mission.goal(0, scenario.start), scenario.limits); });
}

}  // namespace vfnav::scenario
