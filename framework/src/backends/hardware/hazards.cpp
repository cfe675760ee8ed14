#include "hardware/hazards.hpp"

#include <fmt/core.h>

namespace vfnav::hardware {
namespace {

/// By the parity of the edges that a ray to the east crosses.
bool polygon_holds(const std::vector<Vec2>& corners, Vec2 point) {
  bool inside = false;
  Vec2 from = corners.back();
  for (const Vec2 to : corners) {
    const bool straddles = (from.y > point.y) != (to.y > point.y);
    if (straddles && (cross(to - from, point - from) > 0) == (to.y > from.y)) inside = !inside;
    from = to;
  }
  return inside;
}

}  // namespace

std::string condition_text(Feedback::Condition condition, std::string_view detail) {
  constexpr std::array<std::string_view, 5> names{"engaged", "standby", "fault", "remote control",
                                                  "emergency stop"};
  const std::string_view name = names.at(static_cast<std::size_t>(condition));
  return detail.empty() ? std::string(name) : fmt::format("{} ({})", name, detail);
}

std::string Hazards::of_links() const {
  if (!senses_->chassis_failure.empty())
    return "the chassis link failed: " + senses_->chassis_failure;
  if (!senses_->pose_failure.empty()) return "the pose link failed: " + senses_->pose_failure;
  return {};
}

std::string Hazards::of_feedback() const {
  if (!senses_->feedback_time) {
    const std::string_view detail = senses_->detail.view();
    return fmt::format(
        "no feedback from the chassis{}{}; check its power, the cable and the "
        "settings under hardware.chassis",
        detail.empty() ? "" : ": ", detail);
  }
  const double age = senses_->now - *senses_->feedback_time;
  if (age <= hardware_->feedback_timeout) return {};
  return fmt::format("the chassis's feedback was lost: none for {:.2f} s", age);
}

std::string Hazards::of_pose() const {
  const PoseTracker& tracker = senses_->tracker;
  if (senses_->fix_is_unusable)
    return fmt::format("the pose is invalid: {}", senses_->quality.view());
  if (const auto& jump = tracker.jump()) {
    return fmt::format("the pose jumped by {:.2f} m and {:.1f}°", jump->position,
                       jump->heading / degree);
  }
  if (const auto& slip = tracker.slip(); slip && scenario_->platform().on_wheels) {
    return fmt::format(
        "the pose moved {:.1f} m at {:.0f}° to its heading while the wheels went {:.1f} m; "
        "check hardware.pose.antenna.heading, and the speed's sign and scale",
        norm(slip->measured), angle_of(slip->measured) / degree, slip->reckoned.x);
  }
  const scenario::PoseHandling& handling = hardware_->pose_handling;
  const double age = senses_->now - tracker.measured_at() - handling.latency;
  if (age <= handling.timeout) return {};
  return fmt::format("the pose is stale: no new one for {:.2f} s", age);
}

std::string Hazards::of_pose_rate() const {
  const double interval = senses_->tracker.interval();
  if (interval <= hardware_->pose_handling.timeout) return {};
  if (interval == unlimited) return "only one pose has come";
  return fmt::format(
      "poses come {:.2f} s apart, so they would be stale; raise the source's rate, "
      "or hardware.pose.timeout",
      interval);
}

std::string Hazards::of_chassis(Feedback::Condition tolerated) const {
  if (senses_->condition <= tolerated) return {};
  return "the chassis reports " + condition_text(senses_->condition, senses_->detail.view());
}

std::string Hazards::of_start() {
  const scenario::Geofence& fence = hardware_->geofence;
  const Vec2 start = senses_->tracker.carried().position;
  fence_centre_ = {fence.x.value_or(start.x), fence.y.value_or(start.y)};
  if (!fence_holds(start)) {
    return fmt::format("the vehicle stands outside the geofence, at x {:.2f}, y {:.2f}", start.x,
                       start.y);
  }
  const auto& waypoints = scenario_->mission.waypoints;
  for (std::size_t index = 0; index < waypoints.size(); ++index) {
    if (fence_holds(waypoints[index].pose.position)) continue;
    return fmt::format("waypoint {} lies outside the geofence", index);
  }
  return {};
}

std::string Hazards::of_driving() const {
  if (auto reason = of_links(); !reason.empty()) return reason;
  if (auto reason = of_chassis(Feedback::Condition::standby); !reason.empty()) return reason;
  if (auto reason = of_feedback(); !reason.empty()) return reason;
  if (auto reason = of_pose(); !reason.empty()) return reason;
  if (const Vec2 at = senses_->tracker.carried().position; !fence_holds(at)) {
    return fmt::format("the vehicle left the geofence at x {:.2f}, y {:.2f}", at.x, at.y);
  }
  return of_speed();
}

/// A runaway, or a wrong sign or gain in the chassis's settings.
std::string Hazards::of_speed() const {
  constexpr double margin = 0.3;  // m/s
  const double speed = senses_->speed;
  const bool plausible = speed >= -margin && speed <= 1.2 * scenario_->limits.max_speed + margin;
  if (plausible || !scenario_->platform().on_wheels) return {};
  return fmt::format("the vehicle moves at {:.2f} m/s, which it was never asked to", speed);
}

bool Hazards::fence_holds(Vec2 point) const {
  const scenario::Geofence& fence = hardware_->geofence;
  return norm(point - fence_centre_) <= fence.radius.value_or(unlimited) &&
         (fence.polygon.empty() || polygon_holds(fence.polygon, point));
}

}  // namespace vfnav::hardware
