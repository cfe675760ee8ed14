#include "vfnav/navigator.hpp"

#include <mutex>

#include "config/yaml.hpp"
#include "embed/control_desk.hpp"
#include "embed/load.hpp"
#include "embed/status.hpp"

namespace vfnav {

struct Navigator::Parts {
  Parts(config::Node root, const Options& options)
      : scenario(embed::load(std::move(root), options)),
        first_mission(options.starts_idle ? nullptr : scenario.mission_spec()),
        controller(scenario.controller_settings(), first_mission),
        desk(scenario, controller),
        plans_separately(options.plan_separately) {}
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;
  ~Parts() {
    controller.end(Outcome::cancelled);
    const std::lock_guard wait_for_planner(planning);
  }

  scenario::Scenario scenario;
  std::shared_ptr<const control::MissionSpec> first_mission;  ///< kept, so that no tick frees it
  control::Controller controller;
  embed::ControlDesk desk;
  bool plans_separately;
  std::mutex planning;
  double first_time = 0;  ///< s; the controller's clock counts from it
  std::atomic<bool> has_begun = false;
  double last_time = -unlimited;
};

Navigator Navigator::from_file(const std::filesystem::path& scenario, const Options& options) {
  return Navigator(std::make_unique<Parts>(config::read_yaml(scenario), options));
}

Navigator Navigator::from_text(const std::string& yaml, const Options& options) {
  const std::string name = "scenario";
  return Navigator(
      std::make_unique<Parts>(config::parse_yaml(text::decode(yaml, name), name), options));
}

Navigator Navigator::from_settings(const Settings& settings, const Options& options) {
  Options idle = options;
  idle.starts_idle = true;
  return Navigator(std::make_unique<Parts>(embed::written(settings), idle));
}

Navigator Navigator::from_file(const std::filesystem::path& scenario) {
  return from_file(scenario, {});
}

Navigator Navigator::from_text(const std::string& yaml) { return from_text(yaml, {}); }
Navigator Navigator::from_settings(const Settings& settings) { return from_settings(settings, {}); }

Navigator::Navigator(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Navigator::Navigator(Navigator&& other) noexcept = default;
Navigator& Navigator::operator=(Navigator&& other) noexcept = default;
Navigator::~Navigator() = default;

Navigator::Output Navigator::update(const Input& input) noexcept {
  control::Controller& controller = parts_->controller;
  const bool first = !parts_->has_begun;
  if (first) {
    parts_->first_time = input.time;
    parts_->has_begun = true;
  }
  if (input.time < parts_->last_time) {
    controller.end(Outcome::fault, "the time went backwards; use a monotonic clock");
  }
  parts_->last_time = input.time;
  const bool is_newest = parts_->desk.deliver(input.time);

  const control::Observation seen{
      .time = input.time - parts_->first_time,
      .pose = input.pose,
      .pose_time = input.pose_time.value_or(input.time) - parts_->first_time,
      .speed = input.speed,
      .ground_speed = input.ground_speed,
      .nose_heading = input.nose_heading,
      .altitude = input.altitude};
  // No plugin is asked to plan from such a pose.
  const Pose& pose = seen.pose;
  if (!std::isfinite(seen.time + seen.pose_time + pose.position.x + pose.position.y + pose.heading +
                     seen.speed)) {
    controller.end(Outcome::fault, "the time, the pose or the speed is not finite");
  } else if (!parts_->plans_separately) {
    first ? controller.prepare(seen) : controller.plan();
  }
  const control::Decision& decision = controller.update(seen);
  parts_->desk.report(decision, input.altitude);
  // The end of a mission that has been replaced would pass for the new one's.
  const bool is_stale = !is_newest && decision.mission_outcome && !decision.outcome;
  const Status status = is_stale ? Status::planning : embed::status_of(decision);
  return {.command = decision.command,
          .actuation = decision.actuation,
          .waypoint = decision.waypoint,
          .outcome = status >= Status::arrived ? name_of(status) : "",
          .altitude = decision.altitude,
          .approaches = decision.arrival ? decision.arrival->approaches : controller.approaches(),
          .status = status};
}

void Navigator::plan() {
  Parts& parts = *parts_;
  if (!parts.plans_separately) return;
  const std::lock_guard lock(parts.planning);
  parts.controller.plan();
}

std::vector<std::string> Navigator::set_goal(const Pose& goal) {
  return parts_->desk.set_mission([&](const scenario::Outset& outset) {
    return scenario::mission_to(goal, outset, parts_->scenario);
  });
}

std::vector<std::string> Navigator::set_waypoints(const std::vector<Waypoint>& waypoints,
                                                  int loops) {
  return parts_->desk.set_mission([&](const scenario::Outset& outset) {
    return scenario::mission_through(waypoints, loops, outset, parts_->scenario);
  });
}

std::vector<std::string> Navigator::set_path(const Path& path, int loops) {
  return parts_->desk.set_mission([&](const scenario::Outset& outset) {
    return scenario::mission_along(path, loops, outset, parts_->scenario);
  });
}

void Navigator::cancel() { parts_->desk.cancel(); }
void Navigator::pause() { parts_->desk.set_paused(true); }
void Navigator::resume() { parts_->desk.set_paused(false); }
void Navigator::set_speed_limit(double speed) { parts_->desk.set_speed_limit(speed); }

void Navigator::add_scan(const Scan& scan) {
  parts_->desk.add_scan(scan, parts_->has_begun ? std::optional(parts_->first_time) : std::nullopt);
}

void Navigator::set_map(const OccupancyGrid& grid) { parts_->desk.set_map(grid); }
std::vector<Pose> Navigator::planned_path() const { return parts_->desk.planned_path(); }

Navigator::Estimate Navigator::estimate() const {
  const control::Estimate& estimate = parts_->controller.estimate();
  return {.state = estimate.now,
          .position_sigma = estimate.uncertainty.position,
          .heading_sigma = estimate.uncertainty.heading,
          .calibration = parts_->controller.calibration(),
          .slowest_speed = estimate.slowest_speed};
}

double Navigator::period() const { return 1 / parts_->scenario.rate; }
const Limits& Navigator::limits() const { return parts_->scenario.limits; }
const std::string& Navigator::reason() const { return parts_->controller.reason(); }
const std::vector<std::string>& Navigator::warnings() const { return parts_->scenario.warnings; }

}  // namespace vfnav
