#include "hardware/status_display.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "hardware/deadline_timer.hpp"
#include "text/log.hpp"

namespace vfnav::hardware {
namespace {

/// To two decimals, and never as -0.00.
double shown(double value) { return std::round(value * 100) / 100 + 0.0; }

}  // namespace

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

StatusDisplay::StatusDisplay(const control::MissionSpec& mission)
    : mission_(&mission), on_terminal_(::isatty(STDERR_FILENO) != 0) {}

bool StatusDisplay::Throttle::passes(Stage stage, double now) {
  if (stage == last_stage && now < last_time + period) return false;
  last_stage = stage;
  last_time = now;
  return true;
}

void StatusDisplay::post(Stage stage, const control::Decision& decision,
                         const std::optional<Pose>& goal, const SensorState& sensors) {
  if (!posting_.passes(stage, sensors.now)) return;
  Status status{.stage = stage,
                .activity = decision.activity,
                .waypoint = decision.waypoint,
                .goal = goal,
                .quality = sensors.quality,
                .detail = sensors.detail,
                .inputs = sensors.inputs};
  if (sensors.tracker.has_pose()) status.pose = sensors.tracker.carried();
  if (sensors.feedback_time) status.condition = sensors.condition;
  statuses_.push(status);
}

void StatusDisplay::tell(std::string message, bool is_warning) {
  constexpr std::size_t most_messages = 1000;  // a blocked terminal must not fill the memory
  const std::lock_guard lock(mutex_);
  if (messages_.size() < most_messages) messages_.push_back({std::move(message), is_warning});
}

/// It does not wait for the lock, which a thread that has crashed may hold.
void StatusDisplay::show_messages() {
  std::vector<Message> messages;
  if (const std::unique_lock lock(mutex_, std::try_to_lock); lock) messages.swap(messages_);
  for (const Message& message : messages) {
    clear_line();
    (message.is_warning ? log::warning : log::info)(message.text);
  }
}

void StatusDisplay::show() {
  show_messages();
  for (Reason message; warnings_.pop(message);) {
    clear_line();
    log::warning(message.view());
  }
  for (Status status; statuses_.pop(status);) {
    if (on_terminal_) {
      // Wrapping is off while it is drawn, so that a narrow terminal cuts the line short.
      std::fputs(fmt::format("\r\33[?7l{}\33[K\33[?7h", line_for(status)).c_str(), stderr);
      line_is_drawn_ = true;
    } else if (logging_.passes(status.stage, monotonic_now())) {
      log::info(line_for(status));
    }
  }
}

void StatusDisplay::clear_line() {
  if (std::exchange(line_is_drawn_, false)) std::fputs("\r\33[K", stderr);
}

std::string StatusDisplay::progress_of(const Status& status, const Pose& pose) const {
  if (status.activity == control::Activity::idle || (!status.goal && mission_->waypoints.empty()))
    return "idle, and waiting for a goal";
  const std::string_view doing =
      status.activity == control::Activity::waiting ? "waiting for a free path" : "driving";
  if (!status.goal && !mission_->has_goal()) return std::string(doing);
  const Pose& goal = status.goal ? *status.goal : mission_->waypoints[status.waypoint].pose;
  const std::string title =
      status.goal ? fmt::format("goal {}", status.waypoint) : mission_->title_of(status.waypoint);
  return fmt::format("{} to {}, {:.2f} m away", doing, title, norm(goal.position - pose.position));
}

std::string StatusDisplay::line_for(const Status& status) const {
  std::string line = status.pose && status.stage == Stage::driving
                         ? progress_of(status, *status.pose)
                         : std::string(name_of(status.stage));
  line += " | " + (status.pose ? pose_text(*status.pose) : "no pose");
  if (!status.quality.view().empty()) line += fmt::format(", {}", status.quality.view());
  if (!status.condition) return line + " | no feedback";
  return fmt::format("{} | {}{}", line, condition_text(*status.condition, status.detail).view(),
                     inputs_text(status.inputs));
}

}  // namespace vfnav::hardware
