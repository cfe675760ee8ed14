#include "identify/drive.hpp"

#include <algorithm>

#include "identify/least_squares.hpp"
#include "record/folder.hpp"
#include "record/log_reader.hpp"

namespace vfnav::identify {
namespace {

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
  const std::size_t heading = log.column("heading");
  while (!drive.cut_short && log.next()) {
    if (!std::isfinite(log[time] + log[speed_command] + log[turn] + log[speed] + log[ground_speed] +
                       log[heading]) ||
        (!drive.ticks.empty() && log[time] <= drive.ticks.back().time)) {
      continue;
    }
    const Actuation command =
        banks ? Actuation{log[speed_command], log[turn]}
              : scenario.vehicle->actuation({log[speed_command], log[turn]}, {});
    drive.ticks.push_back({log[time], command, log[speed], log[ground_speed], log[heading]});
    drive.cut_short = drive.ticks.size() == most_ticks;
  }
}

/// Each measurement once, however many rows hold it. Empty if there is no such file.
std::vector<Measurement> read_measurements(const std::filesystem::path& file,
                                           std::string_view time_name, std::string_view name,
                                           const std::vector<Tick>& ticks) {
  std::vector<Measurement> all;
  if (!exists(file)) return all;
  record::LogReader log(file);
  const std::size_t time = log.column(time_name);
  const std::size_t value = log.column(name);
  while (log.next() && !(log[time] > ticks.back().time) && all.size() < 10 * most_ticks) {
    const bool fresh = log[time] > (all.empty() ? ticks.front().time : all.back().time);
    if (fresh && std::isfinite(log[value])) all.push_back({log[time], log[value]});
  }
  return all;
}

std::vector<Measurement> from_ticks(const std::vector<Tick>& ticks, double Tick::*member) {
  std::vector<Measurement> all;
  all.reserve(ticks.size());
  for (const Tick& tick : ticks) all.push_back({tick.time, tick.*member});
  return all;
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

Drive read_drive(const std::filesystem::path& folder, const scenario::Scenario& scenario) {
  Drive drive;
  read_ticks(folder / record::log_file, scenario, drive);
  if (drive.ticks.empty()) return drive;
  drive.speeds =
      read_measurements(folder / record::inputs_file, "speed_time", "speed", drive.ticks);
  if (drive.speeds.empty()) drive.speeds = from_ticks(drive.ticks, &Tick::speed);
  drive.headings = read_measurements(folder / record::poses_file, "t", "heading", drive.ticks);
  if (drive.headings.empty()) drive.headings = from_ticks(drive.ticks, &Tick::heading);

  double unwrapped = 0;
  for (Measurement& heading : drive.headings) {
    unwrapped += wrap_angle(heading.value - unwrapped);
    heading.value = unwrapped;
  }
  if (scenario.platform().drifts_with_wind) drive.wind = steady_wind(drive.ticks);
  // A pose source without traffic of its own had only the chassis to go by. An autopilot has more.
  std::error_code absent;
  drive.dead_reckoned =
      scenario.platform().on_wheels && file_size(folder / record::pose_traffic_file, absent) == 0;
  return drive;
}

}  // namespace vfnav::identify
