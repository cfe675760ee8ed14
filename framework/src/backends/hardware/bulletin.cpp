#include "hardware/bulletin.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "hardware/deadline_timer.hpp"
#include "hardware/hazards.hpp"
#include "text/log.hpp"

namespace vfnav::hardware {
namespace {

/// To two decimals, and never as -0.00.
double shown(double value) { return std::round(value * 100) / 100 + 0.0; }

std::string pose_text(const Pose& pose) {
  return fmt::format("x {:.2f} y {:.2f} heading {:.2f}°", shown(pose.position.x),
                     shown(pose.position.y), shown(pose.heading / degree));
}

std::string inputs_text(const Inputs& inputs) {
  std::string text;
  if (inputs.speed) text += fmt::format(", {:.2f} m/s", shown(inputs.speed->value));
  if (inputs.steering)
    text += fmt::format(", steering {:.2f}°", shown(inputs.steering->value / degree));
  return text;
}

}  // namespace

Status::Status(std::string_view stage_name, int waypoint_index, const Senses& senses)
    : stage(stage_name),
      waypoint(waypoint_index),
      quality(senses.quality),
      detail(senses.detail),
      inputs(senses.inputs) {
  if (senses.tracker.has_pose()) pose = senses.tracker.carried();
  if (senses.feedback_time) condition = senses.condition;
}

Bulletin::Bulletin(const scenario::Mission& mission)
    : mission_(&mission), on_terminal_(::isatty(STDERR_FILENO) != 0) {}

void Bulletin::show() {
  for (std::string message; warnings_.pop(message);) {
    clear_line();
    log::warning(message);
  }
  for (Status status; statuses_.pop(status);) {
    if (on_terminal_) {
      // Wrapping is off while it is drawn, so that a narrow terminal cuts the line short.
      std::fputs(fmt::format("\r\33[?7l{}\33[K\33[?7h", line_for(status)).c_str(), stderr);
      line_is_drawn_ = true;
    } else if (status.stage != logged_stage_ || monotonic_now() > logged_at_ + 5) {
      log::info(line_for(status));
      logged_stage_ = status.stage;
      logged_at_ = monotonic_now();
    }
  }
}

void Bulletin::clear_line() {
  if (std::exchange(line_is_drawn_, false)) std::fputs("\r\33[K", stderr);
}

std::string Bulletin::line_for(const Status& status) const {
  std::string line(status.stage);
  if (status.pose && status.stage == "driving") {
    const Vec2 goal = mission_->waypoints[status.waypoint].pose.position;
    line += fmt::format(" to waypoint {}, {:.2f} m away", status.waypoint,
                        norm(goal - status.pose->position));
  }
  line += " | " + (status.pose ? pose_text(*status.pose) : "no pose");
  if (!status.quality.view().empty()) line += fmt::format(", {}", status.quality.view());
  if (!status.condition) return line + " | no feedback";
  return line + " | " + condition_text(*status.condition, status.detail.view()) +
         inputs_text(status.inputs);
}

std::string dry_run_findings(const scenario::Scenario& scenario, const Senses& senses) {
  const Pose pose = senses.tracker.carried();
  std::string report = fmt::format(
      "dry_run: no motion was sent; pass --arm to drive\n"
      "  chassis      {}: link up, {}{}{}\n"
      "  pose         {}: link up, {}, {:.0f} Hz, {}\n",
      scenario.hardware->chassis.name(), condition_text(senses.condition, senses.detail.view()),
      inputs_text(senses.inputs), senses.battery ? fmt::format(", {:.1f} V", *senses.battery) : "",
      scenario.hardware->pose.name(), senses.quality.view(), senses.tracker.rate(),
      pose_text(pose));
  const auto& waypoints = scenario.mission.waypoints;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    const Vec2 way = waypoints[index].pose.position - pose.position;
    const double bearing = wrap_angle(angle_of(way) - pose.heading) / degree;
    report += fmt::format("  waypoint {:<3} range {:.2f} m, bearing {:.1f}° {} of the nose\n",
                          index, norm(way), std::abs(bearing), bearing < 0 ? "right" : "left");
  }
  return report;
}

}  // namespace vfnav::hardware
