#include "vfnav/navigator.hpp"

#include "config/overrides.hpp"
#include "config/yaml.hpp"
#include "scenario/scenario.hpp"

namespace vfnav {
namespace {

scenario::Scenario load_embedded(config::Node root, const Navigator::Options& options) {
  std::vector<std::filesystem::path> folders = plugins::default_folders();
  folders.insert(folders.end(), options.plugin_folders.begin(), options.plugin_folders.end());
  const plugins::Registry registry(folders);
  config::apply_assignments(root, options.set);
  try {
    scenario::Scenario loaded = scenario::load(root, registry);
    loaded.warnings.insert(loaded.warnings.end(), registry.problems().begin(),
                           registry.problems().end());
    loaded.hardware.reset();  // the program has its own devices, and its own geofence
    return loaded;
  } catch (const InputError& error) {
    // A plugin that is unknown may be one that could not be loaded.
    std::string message = error.what();
    for (const std::string& problem : registry.problems()) message += "\n" + problem;
    throw InputError({}, message);
  }
}

}  // namespace

struct Navigator::Parts {
  Parts(config::Node root, const Options& options)
      : scenario(load_embedded(std::move(root), options)),
        controller(scenario.controller_settings(), scenario.mission_spec()),
        plans_separately(options.plan_separately) {}

  scenario::Scenario scenario;
  control::Controller controller;
  bool plans_separately;
  std::optional<double> first_time;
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

Navigator Navigator::from_file(const std::filesystem::path& scenario) {
  return from_file(scenario, {});
}

Navigator Navigator::from_text(const std::string& yaml) { return from_text(yaml, {}); }

Navigator::Navigator(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Navigator::Navigator(Navigator&& other) noexcept = default;
Navigator& Navigator::operator=(Navigator&& other) noexcept = default;
Navigator::~Navigator() = default;

Navigator::Output Navigator::update(const Input& input) noexcept {
  control::Controller& controller = parts_->controller;
  const bool first = !parts_->first_time;
  if (first) parts_->first_time = input.time;
  if (input.time < parts_->last_time) {
    controller.end(Outcome::fault, "the time went back; use a monotonic clock");
  }
  parts_->last_time = input.time;

  const control::Observation seen{
      .time = input.time - *parts_->first_time,
      .pose = input.pose,
      .pose_time = input.pose_time.value_or(input.time) - *parts_->first_time,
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
  return {.command = decision.command,
          .actuation = decision.actuation,
          .waypoint = decision.waypoint,
          .outcome = decision.outcome ? name_of(*decision.outcome) : "",
          .altitude = decision.altitude,
          .approaches = decision.arrival ? decision.arrival->approaches : controller.approaches()};
}

void Navigator::plan() {
  if (parts_->plans_separately) parts_->controller.plan();
}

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
