#include "identify/run_records.hpp"

#include "identify/least_squares.hpp"
#include "record/folder.hpp"
#include "record/log_reader.hpp"

namespace vfnav::identify {
namespace {

DrivenVehicle vehicle_of(const scenario::Scenario& scenario) {
  const Limits& limits = scenario.limits;
  const Command tightest{limits.max_speed, limits.curvature_at(limits.max_speed)};
  return {.platform = scenario.platform(),
          .yaw_rate = [plugin = scenario.vehicle](
                          const Actuation& actual) { return plugin->yaw_rate(actual); },
          .steers_by_angle = !scenario.platform().on_wheels || scenario.vehicle_traits.wheelbase,
          .speed_varies = limits.min_speed < limits.max_speed,
          .max_speed = limits.max_speed,
          .full_steering = scenario.vehicle->actuation(tightest, {}).steering};
}

/// The logged commands are those that were sent, with every compensation in them.
void read_ticks(const std::filesystem::path& file, const scenario::Scenario& scenario,
                Drive& drive) {
  record::LogReader log(file);
  const VehicleTraits& traits = scenario.vehicle_traits;
  // In wind the bank does not follow from the curvature alone.
  const bool banks = scenario.platform().drifts_with_wind && !traits.actuators.empty();
  const std::size_t turn = log.column(banks ? traits.actuators.front() + "_cmd" : "curvature_cmd");
  const std::size_t time = log.column("t");
  const std::size_t speed_command = log.column("speed_cmd");
  const std::size_t speed = log.column("speed");
  const std::size_t ground_speed = log.find_column("ground_speed").value_or(speed);
  const std::size_t x = log.column("x");
  const std::size_t y = log.column("y");
  const std::size_t heading = log.column("heading");
  while (!drive.cut_short && log.next()) {
    if (!std::isfinite(log[time] + log[speed_command] + log[turn] + log[speed] + log[ground_speed] +
                       log[x] + log[y] + log[heading]) ||
        (!drive.ticks.empty() && log[time] <= drive.ticks.back().time)) {
      continue;
    }
    const Actuation command =
        banks ? Actuation{log[speed_command], log[turn]}
              : scenario.vehicle->actuation({log[speed_command], log[turn]}, {});
    drive.ticks.push_back({log[time], command, log[speed], log[ground_speed], log[heading]});
    drive.speeds.push_back({log[time], log[speed]});
    drive.poses.push_back({log[time], {{log[x], log[y]}, log[heading]}});
    drive.cut_short = drive.ticks.size() == most_ticks;
  }
}

/// Replaces `all` with the measurements of `file`, if it has any. Each is taken once, however many
/// rows hold it. `make` gets the values of the columns that are named, of which the first is the
/// time.
template <class Measurement, class Make>
void read_measurements(const std::filesystem::path& file,
                       std::initializer_list<std::string_view> names, std::vector<Measurement>& all,
                       const Make& make) {
  if (!exists(file)) return;
  record::LogReader log(file);
  std::vector<std::size_t> columns;
  for (const std::string_view name : names) columns.push_back(log.column(name));
  std::vector<Measurement> found;
  Numbers values(columns.size());
  while (log.next() && found.size() < 10 * most_ticks) {
    std::ranges::transform(columns, values.begin(), [&](std::size_t at) { return log[at]; });
    if (values[0] > all.back().time) break;
    const bool fresh = values[0] > (found.empty() ? all.front().time : found.back().time);
    if (fresh && std::isfinite(sum_of_squares(values))) found.push_back(make(values));
  }
  if (!found.empty()) all = std::move(found);
}

/// The one that best closes the wind triangle at every tick.
Vec2 steady_wind(const std::vector<Tick>& ticks) {
  const auto gaps = [&](const Numbers& wind) {
    Numbers all;
    for (const Tick& tick : ticks) {
      const Vec2 velocity = tick.ground_speed * unit_vector(tick.heading);
      all.push_back(norm(velocity - Vec2{wind[0], wind[1]}) - tick.speed);
    }
    return all;
  };
  const Numbers wind = minimise(gaps, {{-200, 200, 0.1}, {-200, 200, 0.1}}, {0, 0});
  return {wind[0], wind[1]};
}

}  // namespace

Drive read_run_records(const std::filesystem::path& folder, const scenario::Scenario& scenario) {
  Drive drive{.vehicle = vehicle_of(scenario), .longest_gap = std::max(0.05, 2.5 / scenario.rate)};
  read_ticks(folder / record::log_file, scenario, drive);
  if (drive.ticks.empty()) return drive;
  read_measurements(folder / record::inputs_file, {"speed_time", "speed"}, drive.speeds,
                    [](const Numbers& row) {
                      return MeasuredSpeed{row[0], row[1]};
                    });
  read_measurements(folder / record::poses_file, {"t", "x", "y", "heading"}, drive.poses,
                    [](const Numbers& row) {
                      return MeasuredPose{row[0], {{row[1], row[2]}, row[3]}};
                    });
  if (scenario.platform().drifts_with_wind) drive.wind = steady_wind(drive.ticks);
  // A pose source without traffic of its own had only the chassis to go by. An autopilot has more.
  std::error_code absent;
  drive.dead_reckoned =
      scenario.platform().on_wheels && file_size(folder / record::pose_traffic_file, absent) == 0;
  return drive;
}

}  // namespace vfnav::identify
