#include "hardware/emulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "map/obstacle_map.hpp"
#include "motion/frames.hpp"

namespace vfnav::hardware {
namespace {

constexpr geo::LatLon anywhere{.latitude = 28.23, .longitude = 112.87};
constexpr std::string_view pose_jump = "pose_jump";

void refuse_pose_timing(const scenario::PoseFaults& faults) {
  if (faults.rate) {
    throw InputError({},
                     "an emulated device sends poses at its own rate, so sim.pose_rate has no "
                     "effect; remove it, as with --set sim.pose_rate=null");
  }
  if (faults.latency > 0) {
    throw InputError({},
                     "an emulated pose is delayed by hardware.pose.latency, so sim.pose_latency "
                     "has no effect; remove it, as with --set sim.pose_latency=null");
  }
}

OccupancyGrid map_to_serve(const scenario::Scenario& scenario) {
  if (!scenario.obstacles || scenario.obstacles->map() == nullptr) {
    throw InputError({}, "hardware.map has no map to emulate; name a map's file under 'map'");
  }
  const map::Occupancy& occupancy = scenario.obstacles->map()->occupancy();
  OccupancyGrid grid{.resolution = occupancy.resolution,
                     .origin = occupancy.origin,
                     .width = static_cast<int>(occupancy.width),
                     .height = static_cast<int>(occupancy.height)};
  for (const map::Cell cell : occupancy.cells) {
    const int chance = cell == map::Cell::occupied ? 100 : 0;
    grid.cells.push_back(static_cast<std::int8_t>(cell == map::Cell::unknown ? -1 : chance));
  }
  return grid;
}

}  // namespace

Emulation::Emulation(const scenario::Scenario& scenario)
    : scenario_(&scenario),
      devices_(make_devices(scenario)),
      frame_(scenario.origin.value_or(anywhere)),
      dynamics_(sim::Dynamics::of(scenario, 2 / step_period)),
      pose_error_(scenario.sim.pose, scenario.seed) {
  refuse_pose_timing(scenario.sim.pose);
  emulated_.push_back({"hardware.chassis", devices_.chassis->emulator()});
  if (!emulated_.back().emulator) {
    throw InputError({}, fmt::format("chassis '{}' has no emulator; try --mode sim instead",
                                     scenario.hardware->chassis.name()));
  }
  if (auto emulator = devices_.pose->emulator()) {
    emulated_.push_back({"hardware.pose", std::move(emulator)});
  }
  const scenario::Hardware& hardware = *scenario.hardware;
  for (const plugins::Choice* choice : {&hardware.lidar, &hardware.map, &hardware.goals}) {
    if (!choice->name().empty()) emulate_source(*choice);
  }
  if (scenario.lidar) lidar_.emplace(scenario);
  if (scenario.takes_maps) map_ = map_to_serve(scenario);
}

void Emulation::emulate_source(const plugins::Choice& choice) {
  const auto& source = sources_.emplace_back(choice.make<LiveSource>(scenario_->context()));
  if (auto emulator = source->emulator()) {
    emulated_.push_back(
        {fmt::format("hardware.{}", choice.entry().exported.kind), std::move(emulator)});
  }
}

std::vector<std::string> Emulation::assignments() const {
  std::vector<std::string> all;
  for (const EmulatedDevice& device : emulated_) {
    for (const auto& [key, value] : device.emulator->settings()) {
      all.push_back(fmt::format("{}.{}={}", device.key, key, value));
    }
  }
  return all;
}

std::vector<std::string_view> Emulation::faults() const {
  std::vector<std::string_view> all;
  for (const EmulatedDevice& device : emulated_) {
    for (const std::string_view fault : device.emulator->faults()) {
      if (std::ranges::count(all, fault) == 0) all.push_back(fault);
    }
  }
  return all;
}

void Emulation::inject(std::string_view fault) {
  if (fault == pose_jump) {
    // m: well past what is allowed at any speed.
    injected_jump_.y +=
        3 + scenario_->hardware->pose_handling.max_jump + scenario_->limits.max_speed / 2;
  }
  for (const EmulatedDevice& device : emulated_) {
    if (std::ranges::count(device.emulator->faults(), fault) > 0) device.emulator->inject(fault);
  }
}

void Emulation::step(double time) {
  dynamics_.advance_to(time);
  World world = with_late_pose(measure(time));
  if (lidar_ && lidar_->is_due(time)) world.scan = &lidar_->scan(dynamics_.motion().pose, time);
  if (map_) world.map = &*map_;
  for (const EmulatedDevice& device : emulated_) {
    const std::optional<Actuation> target = device.emulator->step(world);
    if (!target) continue;
    dynamics_.command(*target);
    if (!first_steering_) first_steering_ = target->steering;
    was_steered_ = was_steered_ || target->steering != *first_steering_;
  }
}

World Emulation::with_late_pose(const World& present) {
  recent_.push_back(present);
  const double measured_at = present.time - scenario_->hardware->pose_handling.latency;
  while (recent_.size() > 1 && recent_[1].time <= measured_at + step_period / 2)
    recent_.pop_front();
  World world = recent_.front();
  world.time = present.time;
  world.actuators = present.actuators;
  return world;
}

World Emulation::measure(double time) {
  const metrics::Motion truth = dynamics_.motion();
  Pose antenna =
      pose_error_.measure(motion::compose({truth.pose.position, dynamics_.nose_heading()},
                                          scenario_->hardware->pose_handling.antenna),
                          time);
  antenna.position = antenna.position + injected_jump_;
  const double offset = scenario_->sim.pose.heading_offset;
  antenna.heading += offset;
  // An aircraft's course comes from its velocity, which a crooked compass does not turn.
  const double crab = scenario_->platform().drifts_with_wind
                          ? dynamics_.nose_heading() + offset - truth.pose.heading
                          : 0;
  const geo::LatLon place = frame_.to_global(antenna.position);
  const double azimuth = wrap_angle(pi / 2 + frame_.meridian_convergence(place) - antenna.heading);
  return {.time = time,
          .pose = {antenna.position, wrap_angle(antenna.heading - crab)},
          .place = {place.latitude, place.longitude},
          .azimuth = azimuth < 0 ? azimuth + 2 * pi : azimuth,
          .velocity = dynamics_.velocity(),
          .yaw_rate = truth.yaw_rate,
          .actuators = dynamics_.actuators(),
          .wind = dynamics_.wind(),
          .start_altitude = scenario_->start_altitude};
}

}  // namespace vfnav::hardware
