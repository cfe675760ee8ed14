// From a checked scenario to the settings of each part of the controller.
#include "map/obstacle_map.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::scenario {
namespace {

/// No real vehicle is ideal. Where its response is not stated, the controller takes a typical
/// car's, and the estimator finds how much earlier or later the steering is. The devices and the
/// checks of them are told only what is stated.
Response assumed_response(const Scenario& scenario) {
  Response response = scenario.response;
  if (scenario.response_unknown) {
    response.delay = 0.1;
    response.speed_lag = 0.4;
    response.steering_lag = 0.15;
  }
  return response;
}

Context planning_context(const Scenario& scenario) {
  Context context = scenario.context();
  context.response = assumed_response(scenario);
  return context;
}

}  // namespace

Context Scenario::context() const {
  return {.period = 1 / rate,
          .vehicle = vehicle.get(),
          .limits = limits,
          .response = response,
          .obstacles = obstacles,
          .clearance = clearance.value_or(0),
          .home_elevation = mission.home_elevation,
          .footprint = footprint,
          .live_obstacles = lidar || takes_maps};
}

std::shared_ptr<Field> Scenario::make_field(config::Warnings* heard) const {
  return field.make<Field>(planning_context(*this), heard);
}

std::shared_ptr<Law> Scenario::make_law(const Field& followed, config::Warnings* heard) const {
  Context with_field = planning_context(*this);
  with_field.field = &followed;
  return law.make<Law>(with_field, heard);
}

std::shared_ptr<const control::Geofence> Scenario::geofence() const {
  control::Geofence fence = mission.geofence;
  if (hardware) {
    const Geofence& stated = hardware->geofence;
    if (stated.radius) fence.zones.push_back({.radius = *stated.radius});
    if (stated.x) fence.zones.back().centre = Vec2{*stated.x, *stated.y};
    if (!stated.polygon.empty()) fence.zones.push_back({.polygon = stated.polygon});
  }
  if (fence.zones.empty()) return nullptr;
  return std::make_shared<const control::Geofence>(std::move(fence));
}

control::Controller::Settings Scenario::controller_settings() const {
  const double period = 1 / rate;
  const control::VehicleModel model{vehicle, limits, assumed_response(*this)};
  const auto fence = geofence();
  control::Controller::Settings settings{
      .period = period,
      .timeout = timeout,
      .vehicle = model,
      .law_name = std::string(law.name()),
      .platform = {.period = period, .limits = limits, .max_climb_rate = max_climb_rate},
      .estimator = {.period = period,
                    .vehicle = model,
                    .calibration = calibration,
                    .on_wheels = platform().on_wheels,
                    .compensate = compensate},
      .planner = {.field = make_field(),
                  .spare_field = make_field(),
                  .field_name = std::string(field.name()),
                  .geofence = fence},
      .geofence = fence,
      .takes_goals = takes_goals};
  settings.law = make_law(*settings.planner.field);
  if (obstacles || lidar || takes_maps) {
    settings.surroundings = {.mapped = obstacles,
                             .clearance = clearance.value_or(0),
                             .footprint = footprint,
                             .takes_maps = takes_maps,
                             .blocked_timeout = blocked_timeout};
  }
  if (lidar)
    settings.surroundings->lidar = {lidar->range, lidar->resolution, lidar->obstacle_speed};
  return settings;
}

std::shared_ptr<const control::MissionSpec> Scenario::mission_spec() const {
  if (mission.waypoints.empty()) return nullptr;
  return std::make_shared<const control::MissionSpec>(mission);
}

}  // namespace vfnav::scenario
