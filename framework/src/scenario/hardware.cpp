#include "scenario/hardware.hpp"

#include <fmt/core.h>

#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {
namespace {

constexpr double max_hardware_rate = 1000;  // Hz
constexpr std::size_t max_fence_corners = 1000;

std::vector<std::string_view> key_names(const Parameters& parameters) {
  std::vector<std::string_view> names;
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  return names;
}

/// Reads the framework's `keys` of a device's map, and leaves the others to the plugin.
plugins::Choice choose_device(const plugins::Registry& registry, std::string_view kind,
                              const config::Section& section, const Parameters& keys) {
  plugins::Choice choice(registry, kind, section, key_names(keys));
  if (!section.node().is_map()) return choice;
  std::vector<std::string_view> plugins_own;
  choice.vet(section.node(),
             [&] { plugins_own = key_names(choice.entry().create()->parameters()); });
  plugins_own.emplace_back("type");
  section.read(keys, plugins_own);
  return choice;
}

void read_geofence(const config::Section& section, Geofence& fence) {
  if (fence.x.has_value() != fence.y.has_value() || (fence.x && !fence.radius)) {
    section.refuse("", "a geofence's centre needs x, y and a radius; give all three");
  }
  if (!section.has("polygon")) return;
  const config::Section corners = section.optional("polygon");
  const std::size_t count = corners.node().children.size();
  if (!corners.node().is_list() || count < 3 || count > max_fence_corners) {
    corners.refuse("", fmt::format("polygon must list from 3 to {} corners, such as [{{x: 0, y: "
                                   "0}}, {{x: 30, y: 0}}, {{x: 0, y: 30}}]",
                                   max_fence_corners));
  }
  for (std::size_t index = 0; index < count; ++index) {
    corners.optional(std::to_string(index)).read(position_keys(fence.polygon.emplace_back()));
  }
}

void check_against_chassis(const config::Section& top, Scenario& scenario,
                           const ChassisTraits& chassis) {
  const auto complain = [&](std::string_view key, const std::string& message) {
    refuse_on_hardware(top.node().locate(key), message, scenario);
  };
  const Limits& limits = scenario.limits;
  constexpr double rounding = 1 + 1e-9;
  if (limits.max_speed > chassis.max_speed * rounding) {
    complain("vehicle.limits.max_speed",
             fmt::format("max_speed {:g} exceeds the chassis's limit; lower it to {:g} m/s or less",
                         limits.max_speed, std::floor(chassis.max_speed * 1000) / 1000));
  }
  if (limits.max_reverse_speed > chassis.max_reverse_speed * rounding) {
    complain("vehicle.limits.max_reverse_speed",
             chassis.max_reverse_speed == 0
                 ? "this chassis cannot reverse; remove max_reverse_speed"
                 : fmt::format("max_reverse_speed {:g} exceeds the chassis's limit; lower it to "
                               "{:g} m/s or less",
                               limits.max_reverse_speed,
                               std::floor(chassis.max_reverse_speed * 1000) / 1000));
  }
  if (limits.turn_in_place && !chassis.can_turn_in_place) {
    complain("vehicle.turn_in_place", "this chassis cannot turn in place; remove turn_in_place");
  }
  if (limits.max_curvature > chassis.max_curvature * rounding) {
    complain(top.has("vehicle.limits.min_turn_radius") ? "vehicle.limits.min_turn_radius"
                                                       : "vehicle.limits.max_curvature",
             fmt::format("a turning radius of {:.4g} m is too small for the chassis; set "
                         "vehicle.limits.min_turn_radius to {:g} m or more",
                         1 / limits.max_curvature, std::ceil(1000 / chassis.max_curvature) / 1000));
  }
  if (scenario.rate > max_hardware_rate) {
    complain("rate",
             fmt::format("rate {:g} is too high for the hardware loop; choose at most {:g} Hz",
                         scenario.rate, max_hardware_rate));
  }
}

}  // namespace

void refuse_on_hardware(const Location& where, std::string_view message, Scenario& scenario) {
  if (scenario.mode == "hardware") throw InputError(where, message);
  scenario.warnings.push_back(located(where, fmt::format("on hardware, {}", message)));
}

Devices make_devices(const Scenario& scenario, config::Warnings* warnings) {
  Context context = scenario.context();
  Devices devices{.chassis = scenario.hardware->chassis.make<Chassis>(context, warnings)};
  context.chassis = devices.chassis.get();
  devices.pose = scenario.hardware->pose.make<PoseSource>(context, warnings);
  return devices;
}

double chassis_dead_band(const config::Section& top, const plugins::Registry& registry,
                         const Scenario& scenario) {
  if (!top.has("hardware.chassis")) return 0;
  config::Warnings repeated;  // `read_hardware` gives them
  const config::Section section(top.child("hardware.chassis").node(), "hardware.chassis", repeated);
  Hardware hardware;
  const plugins::Choice choice =
      choose_device(registry, Chassis::kind, section, chassis_keys(hardware));
  const auto chassis = choice.make<Chassis>(scenario.context());
  double dead_band = 0;
  choice.vet(section.node(), [&] {
    dead_band = chassis->traits().dead_band;
    if (!(dead_band >= 0)) throw Refusal("", "the chassis plugin gave a negative dead band");
  });
  return dead_band;
}

void read_hardware(const config::Section& top, const plugins::Registry& registry,
                   Scenario& scenario) {
  if (!top.has("hardware") && scenario.mode != "hardware") return;
  const config::Section section =
      top.child("hardware",
                "{chassis: {type: can, profile: hunter2, device: can0}, pose: {type: nmea, device: "
                "/dev/ttyUSB0}}");
  Hardware& hardware = scenario.hardware.emplace();
  section.read(hardware_keys(hardware),
               {"chassis", "pose", "lidar", "map", "goals", "geofence.polygon"});
  read_geofence(section.optional("geofence"), hardware.geofence);
  if (section.has("geofence") && !hardware.geofence.radius && hardware.geofence.polygon.empty()) {
    section.refuse("geofence",
                   "this geofence is empty, and would stop nothing; give it a radius or a polygon, "
                   "or remove it");
  }
  hardware.chassis = choose_device(registry, Chassis::kind, section.child("chassis", "{type: ...}"),
                                   chassis_keys(hardware));
  hardware.pose = choose_device(registry, PoseSource::kind, section.child("pose", "{type: ...}"),
                                pose_handling_keys(hardware.pose_handling));

  const Devices devices = make_devices(scenario, &scenario.warnings);
  hardware.chassis.vet(section.optional("chassis").node(), [&] {
    const ChassisTraits traits = devices.chassis->traits();
    if (!(traits.period >= 0.001 && traits.period <= 1)) {
      throw Refusal("", "the chassis plugin gave a period outside 0.001 to 1 s");
    }
    check_against_chassis(top, scenario, traits);
  });
  read_live_sources(top, registry, scenario);
}

config::Node describe_hardware(Scenario& scenario) {
  Hardware& hardware = *scenario.hardware;
  const Devices devices = make_devices(scenario);
  config::Node node;
  node.ensure("chassis").assign(hardware.chassis.describe(*devices.chassis));
  config::write_parameters(node.ensure("chassis"), chassis_keys(hardware));
  node.ensure("pose").assign(hardware.pose.describe(*devices.pose));
  config::write_parameters(node.ensure("pose"), pose_handling_keys(hardware.pose_handling));
  describe_live_sources(scenario, node);
  config::write_parameters(node, hardware_keys(hardware));
  for (Vec2& corner : hardware.geofence.polygon) {
    config::Node& list = node.ensure("geofence.polygon");
    list.kind = config::Node::Kind::list;
    config::write_parameters(list.children.emplace_back(), position_keys(corner));
  }
  return node;
}

}  // namespace vfnav::scenario
