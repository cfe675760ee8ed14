#include "record/track_geojson.hpp"

#include <nlohmann/json.hpp>

#include "record/folder.hpp"
#include "record/log_reader.hpp"
#include "text/output_file.hpp"

namespace vfnav::record {
namespace {

using GeoJson = nlohmann::ordered_json;

/// At most ten points a second and none within a centimetre of the last, but with both ends.
std::vector<Vec2> thinned_track(const std::filesystem::path& file) {
  LogReader log(file);
  const std::size_t t = log.column("t");
  const std::size_t x = log.column("x");
  const std::size_t y = log.column("y");
  std::vector<Vec2> track;
  Vec2 position;
  for (double due = 0; log.next();) {
    if (std::isnan(log[x] + log[y])) continue;
    position = {log[x], log[y]};
    if (!track.empty() && (log[t] < due || norm(position - track.back()) < 0.01)) continue;
    track.push_back(position);
    due = log[t] + 0.1 - 1e-9;
  }
  if (track.size() == 1 || (!track.empty() && track.back() != position)) track.push_back(position);
  return track;
}

/// Longitude first, to 0.1 mm.
GeoJson coordinates(const geo::LocalFrame& frame, Vec2 position) {
  const geo::LatLon place = frame.to_global(position);
  return {std::round(place.longitude * 1e9) / 1e9, std::round(place.latitude * 1e9) / 1e9};
}

/// Cut where it crosses the 180th meridian, or maps would draw it round the world.
GeoJson track_geometry(const geo::LocalFrame& frame, const std::vector<Vec2>& track) {
  GeoJson lines = GeoJson::array();
  double longitude = unlimited;
  for (const Vec2 position : track) {
    const GeoJson point = coordinates(frame, position);
    if (std::abs(point[0].get<double>() - longitude) > 180) lines.push_back(GeoJson::array());
    longitude = point[0];
    lines.back().push_back(point);
  }
  for (GeoJson& line : lines) {
    if (line.size() == 1) line.push_back(GeoJson(line[0]));
  }
  if (lines.size() == 1) return {{"type", "LineString"}, {"coordinates", lines[0]}};
  return {{"type", "MultiLineString"}, {"coordinates", lines}};
}

GeoJson feature(const GeoJson& properties, const GeoJson& geometry) {
  return {{"type", "Feature"}, {"properties", properties}, {"geometry", geometry}};
}

}  // namespace

void write_track(const std::filesystem::path& folder, const scenario::Scenario& scenario) {
  if (!scenario.origin) return;
  const geo::LocalFrame frame(*scenario.origin);
  GeoJson features = GeoJson::array();
  features.push_back(
      feature({{"name", "track"}}, track_geometry(frame, thinned_track(folder / log_file))));
  for (const scenario::Waypoint& waypoint : scenario.mission.goals()) {
    GeoJson properties{{"name", "waypoint " + std::to_string(features.size() - 1)},
                       {"heading", waypoint.pose.heading}};
    if (waypoint.altitude) properties["altitude"] = *waypoint.altitude;
    features.push_back(
        feature(properties,
                {{"type", "Point"}, {"coordinates", coordinates(frame, waypoint.pose.position)}}));
  }
  const GeoJson collection{{"type", "FeatureCollection"}, {"features", features}};
  text::write_file(folder / track_file, collection.dump() + '\n');
}

}  // namespace vfnav::record
