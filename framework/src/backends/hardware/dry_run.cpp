#include "hardware/dry_run.hpp"

#include "hardware/status_display.hpp"

namespace vfnav::hardware {

void DryRunFindings::watch(const SafetyChecks& checks, const Reason& late_scan) {
  if (found_[1].empty()) found_[1] = checks.check_condition(Feedback::Condition::standby);
  if (found_[2].empty()) found_[2] = checks.check_feedback();
  if (found_[3].empty()) found_[3] = checks.check_pose();
  if (found_[4].empty()) found_[4] = late_scan;
}

Reason DryRunFindings::verdict() const {
  Reason all;
  for (const Reason& finding : found_) {
    if (finding.empty()) continue;
    all = Reason::format("{}{}{}", all.view(),
                         all.empty() ? "an armed run would have stopped: " : "; ", finding.view());
  }
  return all;
}

std::string dry_run_report(const scenario::Scenario& scenario, const SensorState& sensors,
                           std::string_view sources) {
  const Pose pose = sensors.tracker.carried();
  std::string report = fmt::format(
      "dry_run: no motion was sent; pass --arm to drive\n"
      "  chassis      {}: link up, {}{}{}\n"
      "  pose         {}: link up, {}, {:.0f} Hz, {}\n{}",
      scenario.hardware->chassis.name(), condition_text(sensors.condition, sensors.detail).view(),
      inputs_text(sensors.inputs),
      sensors.battery ? fmt::format(", {:.1f} V", *sensors.battery) : "",
      scenario.hardware->pose.name(), sensors.quality.view(), sensors.tracker.rate(),
      pose_text(pose), sources);
  const auto waypoints = scenario.mission.goals();
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const Vec2 offset = waypoints[index].pose.position - pose.position;
    const double bearing = wrap_angle(angle_of(offset) - pose.heading) / degree;
    report += fmt::format("  {:<12} range {:.2f} m, bearing {:.1f}° {} of the nose\n",
                          scenario.mission.title_of(index), norm(offset), std::abs(bearing),
                          bearing < 0 ? "right" : "left");
  }
  return report;
}

}  // namespace vfnav::hardware
