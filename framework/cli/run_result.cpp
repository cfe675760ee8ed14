#include "run_result.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "record/folder.hpp"

namespace vfnav::cli {
namespace {

/// On a path, or with a place in the mission, `shortest_length` is too loose a bound to show.
std::string length_to_compare(const scenario::Mission& mission, const metrics::Metrics& metrics) {
  const auto is_place = [&](const auto& waypoint) { return mission.is_place(waypoint); };
  if (mission.path || mission.duration || std::ranges::any_of(mission.waypoints, is_place))
    return "";
  return fmt::format(" (the shortest possible is {:.2f} m)", metrics.shortest_length);
}

std::string stop_line(const metrics::Summary& summary) {
  if (!summary.stop_confirmed) return {};
  return fmt::format("  stop         {}confirmed\n", *summary.stop_confirmed ? "" : "NOT ");
}

std::string arrival_lines(const metrics::Summary& summary, const scenario::Mission& mission) {
  control::PoseError worst = summary.final_error;
  for (const metrics::WaypointResult& reached : summary.waypoints) {
    worst = {std::max(worst.position, reached.error.position),
             std::max(worst.heading, reached.error.heading)};
  }
  return fmt::format("{} of {} waypoints in {:.2f} s\n  {:<12} {:.4f} m, {:.3f}°{}\n",
                     summary.waypoints.size(), mission.legs(), summary.metrics.time,
                     mission.legs() > 1 ? "worst error" : "error", worst.position,
                     worst.heading / degree, summary.errors_are_estimates ? " (estimated)" : "");
}

std::string tracking_line(const metrics::Summary& summary, double band) {
  if (!summary.tracking_error_rms || !summary.tracking_error_final) return {};
  return fmt::format("  tracking     {:.4f} RMS, {:.4f} at the end; {}\n",
                     *summary.tracking_error_rms, *summary.tracking_error_final,
                     summary.settling_time
                         ? fmt::format("within {:g} from {:.2f} s on", band, *summary.settling_time)
                         : fmt::format("it has not settled within {:g}", band));
}

std::string short_result(const metrics::Summary& summary, const scenario::Mission& mission) {
  const metrics::Metrics& metrics = summary.metrics;
  const bool touched = metrics.saturation_time > 0 || metrics.guard_time > 0;
  const bool by_time = !mission.has_goal() || summary.outcome == Outcome::completed;
  return fmt::format(
      "{}: {}{}"
      "  path         {:.2f} m{}\n"
      "  limits       {}\n{}",
      name_of(summary.outcome),
      by_time ? fmt::format("{:.2f} s of {:g} s\n", metrics.time, mission.duration.value_or(0))
              : arrival_lines(summary, mission),
      tracking_line(summary, mission.tolerance.position), metrics.path_length,
      length_to_compare(mission, metrics),
      touched ? fmt::format("saturated for {:.2f} s; the guard intervened for {:.2f} s",
                            metrics.saturation_time, metrics.guard_time)
              : "never touched",
      stop_line(summary));
}

std::string cross_track_line(const metrics::Summary& summary) {
  if (!summary.cross_track_rms || !summary.cross_track_max) return {};
  return fmt::format("  cross-track  {:.4f} m RMS, {:.4f} m maximum\n", *summary.cross_track_rms,
                     *summary.cross_track_max);
}

std::string clearance_line(const metrics::Summary& summary, const scenario::Scenario& scenario) {
  if (!summary.min_clearance) return {};
  if (!scenario.footprint.empty())
    return fmt::format("  clearance    {:.3f} m minimum, from the body\n", *summary.min_clearance);
  return fmt::format("  clearance    {:.3f} m minimum ({:g} m is needed)\n", *summary.min_clearance,
                     scenario.clearance.value_or(0));
}

std::string detours_line(const metrics::Summary& summary) {
  if (!summary.replans || !summary.waiting_time) return {};
  return fmt::format("  replans      {:g}, and {:.2f} s of waiting\n", *summary.replans,
                     *summary.waiting_time);
}

/// For a run that took goal after goal.
std::string goals_result(const hardware::Result& result) {
  const metrics::Summary& summary = result.summary;
  return fmt::format("{}: after {:.2f} s and {}\n  path         {:.2f} m\n{}",
                     name_of(summary.outcome), summary.metrics.time, result.goals,
                     summary.metrics.path_length, stop_line(summary));
}

}  // namespace

std::string run_result_text(const hardware::Result& result, const scenario::Scenario& scenario,
                            const std::filesystem::path& folder) {
  const metrics::Summary& summary = result.summary;
  const std::string ending = !result.findings.empty() ? result.findings
                             : scenario.takes_goals   ? goals_result(result)
                                                      : short_result(summary, scenario.mission);
  return ending + cross_track_line(summary) + clearance_line(summary, scenario) +
         detours_line(summary) +
         fmt::format("  {:<12} {}\n", result.can_be_drawn ? "report" : "records",
                     (result.can_be_drawn ? folder / record::report_file : folder).string());
}

}  // namespace vfnav::cli
