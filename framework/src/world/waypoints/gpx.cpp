#include "waypoints/gpx.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <pugixml.hpp>

#include "text/numbers.hpp"
#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

using Elements = std::vector<pugi::xml_node>;

/// Without the prefix of a namespace.
std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

Elements children_named(const Elements& parents, std::string_view name) {
  Elements found;
  for (const pugi::xml_node parent : parents) {
    for (const pugi::xml_node child : parent.children()) {
      if (local_name(child) == name) found.push_back(child);
    }
  }
  return found;
}

class GpxDocument {
 public:
  GpxDocument(const std::string& text, std::string file) : file_(std::move(file)) {
    for (auto end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
      line_ends_.push_back(static_cast<std::ptrdiff_t>(end));
    }
    const auto result =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
      throw InputError(
          with_column(result.offset),
          fmt::format("not valid XML: {}; the file may be truncated, so export it again",
                      result.description()));
    }
    if (local_name(root()) != "gpx") {
      throw InputError(at(root()), fmt::format("this XML is {}, not GPX; export it as GPX",
                                               in_quotes(root().name())));
    }
  }

  pugi::xml_node root() const { return document_.document_element(); }
  Location at(pugi::xml_node element) const { return at(element.offset_debug()); }

  GpxPoint point(const Elements& points, std::size_t index) const {
    const pugi::xml_node element = points[index];
    const auto refuse = [&](pugi::xml_node part, const std::string& message) {
      throw InputError(numbered_point(at(part), index, points.size()), message);
    };
    const auto coordinate = [&](const char* name, double limit) {
      const std::string_view written = element.attribute(name).value();
      const double value = text::parse_number(written).value_or(unlimited);
      if (!(std::abs(value) <= limit)) {
        refuse(
            element,
            fmt::format("{} for {} is not a number of degrees within ±{}; write one such as 45.27",
                        in_quotes(written), name, limit));
      }
      return value;
    };
    GpxPoint point{.place = {coordinate("lat", 90), coordinate("lon", 180)},
                   .line = at(element).line};
    for (const pugi::xml_node height : children_named({element}, "ele")) {
      std::string value = height.text().get();
      std::erase(value, '\n');
      point.elevation = text::parse_number(value);
      if (point.elevation || text::trim(value).empty()) continue;
      refuse(height,
             fmt::format("{} for ele is not a number; write one such as 12.5", in_quotes(value)));
    }
    return point;
  }

 private:
  Location at(std::ptrdiff_t offset) const {
    const auto before = std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin();
    return {file_, static_cast<int>(before) + 1};
  }

  /// The column is counted in bytes.
  Location with_column(std::ptrdiff_t offset) const {
    Location where = at(offset);
    where.column = static_cast<int>(offset - (where.line > 1 ? line_ends_[where.line - 2] : -1));
    return where;
  }

  std::string file_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
};

/// Recorders and editors leave routes and tracks behind that have no points.
Elements lines_with_points(pugi::xml_node root, std::string_view name) {
  Elements lines = children_named({root}, name);
  std::erase_if(lines, [](pugi::xml_node line) {
    return children_named({line}, "rtept").empty() &&
           children_named(children_named({line}, "trkseg"), "trkpt").empty();
  });
  return lines;
}

struct PointKind {
  std::string_view name;
  Elements lines;  ///< the routes or the tracks
  Elements points;
};

}  // namespace

Location numbered_point(const Location& where, std::size_t index, std::size_t count) {
  return {located(where, fmt::format("point {} of {}", index + 1, count))};
}

bool is_xml(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first != std::string_view::npos && text[first] == '<';
}

std::vector<GpxPoint> parse_gpx(const std::string& text, const std::string& file, GpxUse use,
                                config::Warnings& warnings) {
  const GpxDocument document(text, file);
  const Elements routes = lines_with_points(document.root(), "rte");
  const Elements tracks = lines_with_points(document.root(), "trk");
  std::array kinds{
      PointKind{"route", routes, children_named(routes, "rtept")},
      PointKind{"waypoint", {}, children_named({document.root()}, "wpt")},
      PointKind{"track", tracks, children_named(children_named(tracks, "trkseg"), "trkpt")}};
  if (use == GpxUse::path) std::rotate(kinds.begin(), kinds.end() - 1, kinds.end());

  std::vector<GpxPoint> points;
  for (const PointKind& kind : kinds) {
    if (kind.points.empty()) continue;
    if (!points.empty()) {
      warnings.push_back(located(document.at(kind.points.front()),
                                 fmt::format("the file's {} {} points are not used; to use them, "
                                             "remove the other kinds",
                                             kind.points.size(), kind.name)));
      continue;
    }
    if (kind.lines.size() > 1) {
      throw InputError(document.at(kind.lines[1]),
                       fmt::format("the file holds {} {}s; keep the one to follow",
                                   kind.lines.size(), kind.name));
    }
    for (std::size_t index = 0; index < kind.points.size(); ++index)
      points.push_back(document.point(kind.points, index));
  }
  return points;
}

WaypointFile read_gpx_waypoints(const std::string& text, const Request& request) {
  WaypointFile file;
  const auto points = parse_gpx(text, request.file, GpxUse::waypoints, file.warnings);
  bool heights_left_out = false;
  for (std::size_t index = 0; index < points.size(); ++index) {
    const GpxPoint& point = points[index];
    const Location where = numbered_point({request.file, point.line}, index, points.size());
    config::Node& waypoint = add_waypoint(file, where, point.place);
    if (!request.has_altitude || !point.elevation) continue;
    file.home_elevation = request.home_elevation;
    heights_left_out = !request.home_elevation;
    if (request.home_elevation) set_altitude(waypoint, *point.elevation - *request.home_elevation);
  }
  if (heights_left_out) {
    file.warnings.push_back(located({request.file},
                                    "the elevations are not flown, since GPX does not say how high "
                                    "home lies; give home_elevation beside the file's name"));
  }
  return file;
}

}  // namespace vfnav::waypoints
