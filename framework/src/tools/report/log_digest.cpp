#include "report/log_digest.hpp"

#include <utility>

#include "control/decision.hpp"
#include "control/tolerance.hpp"
#include "record/log_reader.hpp"

namespace vfnav::report {
namespace {

constexpr std::size_t most_track_points = 5000;
constexpr std::size_t most_series_points = 16'000;

/// The extremes of one series within a stretch of rows.
class Envelope {
 public:
  void add(double value) {
    if (!std::isfinite(value)) return;
    if (std::isnan(low_)) low_ = high_ = value;
    if (value < low_ || value > high_) rose_last_ = value > high_;
    low_ = std::min(low_, value);
    high_ = std::max(high_, value);
  }

  /// Brings `series` to `size` values, of which the last `count`, 1 or 2, are this stretch's.
  void end_stretch(std::vector<double>& series, std::size_t size, std::size_t count) {
    series.resize(size, std::nan(""));
    series[size - count] = rose_last_ ? low_ : high_;
    series[size - 1] = rose_last_ ? high_ : low_;
    *this = {};
  }

 private:
  double low_ = std::nan("");
  double high_ = std::nan("");
  bool rose_last_ = true;
};

/// Nothing if the row commands no motion. Older logs have no yaw_rate_cmd, and no turn in place.
std::optional<Gear> commanded_gear(const record::LogReader& log) {
  const double speed = log[log.column("speed_cmd")];
  if (speed != 0) return speed < 0 ? Gear::reverse : Gear::forward;
  const auto yaw_rate = log.find_column("yaw_rate_cmd");
  return yaw_rate && log[*yaw_rate] != 0 ? std::optional(Gear::turn_in_place) : std::nullopt;
}

Gear first_gear(const std::filesystem::path& file) {
  for (record::LogReader log(file); log.next();) {
    if (const std::optional<Gear> gear = commanded_gear(log)) return *gear;
  }
  return Gear::forward;
}

using Envelopes = std::map<std::string_view, Envelope>;

/// What the charts show of the log's present row, which is `point`.
void add_values(Envelopes& envelopes, const record::LogReader& log, const TrackPoint& point,
                const scenario::Mission& mission, std::span<const ColumnChart> charts) {
  const auto cell = [&](std::string_view name) { return log[log.column(name)]; };
  const auto add = [&](std::string_view name, double value) { envelopes[name].add(value); };
  const double yaw_rate = cell("yaw_rate");
  const double ground_speed = std::abs(cell("ground_speed"));
  add("speed", point.speed);
  add("speed_cmd", cell("speed_cmd"));
  add("yaw_rate", yaw_rate);
  add("curvature_cmd", cell("curvature_cmd"));
  if (ground_speed > control::rest_speed && point.gear != Gear::turn_in_place)
    add("curvature", yaw_rate / std::copysign(ground_speed, point.speed));
  if (!mission.goals().empty()) {
    const scenario::Waypoint& waypoint = mission.waypoints[point.waypoint];
    const control::PoseError error = control::error_from(waypoint.pose, point.pose);
    add("position_error", error.position);
    if (!mission.is_place(waypoint)) add("heading_error", error.heading / degree);
  }
  add("field_error", point.field_error / degree);
  if (mission.has_altitudes) {
    add("altitude", cell("altitude"));
    add("altitude_cmd", cell("altitude_cmd"));
  }
  for (const std::string_view name : {"yaw_rate_cmd", "clearance"}) {
    if (log.find_column(name)) add(name, cell(name));
  }
  for (const ColumnChart& chart : charts) {
    if (const auto column = log.find_column(chart.column)) add(chart.column, log[*column]);
  }
}

/// `rows` is the length of a whole stretch.
void end_stretch(LogDigest& digest, Envelopes& envelopes, double time, std::size_t rows) {
  digest.times.push_back(time);
  for (auto& [name, envelope] : envelopes)
    envelope.end_stretch(digest.series[std::string(name)], digest.times.size(), rows > 1 ? 2 : 1);
}

std::size_t count_rows(const std::filesystem::path& file) {
  std::size_t rows = 0;
  for (record::LogReader log(file); log.next();) ++rows;
  return rows;
}

}  // namespace

LogDigest digest_log(const std::filesystem::path& file, const scenario::Mission& mission,
                     std::span<const ColumnChart> charts) {
  const std::size_t rows = count_rows(file);
  const std::size_t stretch = rows <= most_series_points ? 1 : 2 * rows / most_series_points + 1;
  record::LogReader log(file);
  const auto cell = [&](std::string_view name) { return log[log.column(name)]; };
  const auto last_waypoint = static_cast<double>(mission.waypoints.size() - 1);

  LogDigest digest;
  Envelopes envelopes;
  Gear gear = first_gear(file);
  for (std::size_t row = 0; row < rows && log.next(); ++row) {
    const Gear before = std::exchange(gear, commanded_gear(log).value_or(gear));
    const TrackPoint point{
        .time = cell("t"),
        .pose = {{cell("x"), cell("y")}, cell("heading")},
        .speed = cell("speed"),
        .field_error = cell("field_error"),
        .waypoint = static_cast<int>(std::fmin(std::fmax(cell("waypoint"), 0), last_waypoint)),
        .gear = gear};
    const bool last = row + 1 == rows;
    const bool placed = std::isfinite(point.time + norm(point.pose.position) + point.pose.heading);
    const bool kept = last || row % (rows / most_track_points + 1) == 0 ||
                      (gear != before && digest.track.size() < 2 * most_track_points);
    if (placed && kept) digest.track.push_back(point);

    add_values(envelopes, log, point, mission, charts);
    if (log.find_column("clearance") && cell("clearance") < digest.least_clearance) {
      digest.least_clearance = cell("clearance");
      digest.closest = point.pose;
    }
    if (stretch > 1 && row % stretch == 0) digest.times.push_back(point.time);
    if (last || (row + 1) % stretch == 0) end_stretch(digest, envelopes, point.time, stretch);
  }
  return digest;
}

}  // namespace vfnav::report
