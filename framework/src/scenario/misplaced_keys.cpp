// Finds the block that declares a key which was written in another.
#include <fmt/format.h>

#include <algorithm>

#include "config/unknown_key.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "vfnav/engine.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::scenario {
namespace {

/// A map that has the key.
struct KeyHome {
  std::string path{};
  std::vector<std::string> types{};  ///< the plugins that have it; none if every such block does
};

class KeySearch {
 public:
  explicit KeySearch(std::string_view key) : key_(key) {}

  /// `name` may be dotted, and any of its parts may be the key.
  void look_at(std::string_view block, std::string_view name, std::string_view type = "") {
    const std::size_t dot = name.find('.');
    if (name.substr(0, dot) != key_) {
      if (dot == std::string_view::npos) return;
      return look_at(config::join_keys(block, name.substr(0, dot)), name.substr(dot + 1), type);
    }
    auto home = std::ranges::find(homes_, block, &KeyHome::path);
    if (home == homes_.end()) home = homes_.insert(home, {std::string(block)});
    if (!type.empty() && std::ranges::count(home->types, type) == 0) home->types.emplace_back(type);
  }

  void look_in(std::string_view block, const Parameters& keys, std::string_view type = "") {
    look_at("", block);
    for (const Parameter& key : keys) look_at(block, key.name, type);
  }

  const std::vector<KeyHome>& homes() const { return homes_; }

 private:
  std::string_view key_;
  std::vector<KeyHome> homes_;
};

void search_own_keys(KeySearch& search) {
  Scenario scenario;
  WrittenLimits limits;
  FootprintRectangle footprint;
  Waypoint waypoint;
  PathSource path;
  Hardware hardware;
  search.look_in("", top_level_keys(scenario));
  search.look_in("vehicle", body_keys(scenario));
  search.look_in("vehicle", {turn_in_place_key(scenario.limits)});
  search.look_in("vehicle.limits", limit_keys(limits));
  search.look_in("vehicle.footprint", footprint_keys(footprint));
  search.look_in("start", start_keys(scenario));
  search.look_in("mission", mission_keys(scenario.mission));
  search.look_in("mission.waypoints", waypoint_keys(waypoint));
  search.look_in("mission.path", path_keys(path));
  search.look_in("map", map_keys(scenario.map_source));
  search.look_in("lidar", lidar_keys(scenario.lidar.emplace()));
  search.look_in("mission", {blocked_timeout_key(scenario)});
  search.look_in("sim", sim_keys(scenario.sim));
  search.look_in("sim", sim_lidar_keys(scenario.sim));
  search.look_at("sim.obstacles", "velocity");
  search.look_in("hardware", hardware_keys(hardware));
  search.look_in("hardware.chassis", chassis_keys(hardware));
  search.look_in("hardware.pose", pose_handling_keys(hardware.pose_handling));
  for (const bool airborne : {false, true}) {
    scenario.vehicle_traits.airborne = airborne;
    search.look_in("vehicle.response", stated_response_keys(scenario));
    search.look_in("sim.response", response_keys(scenario.sim.response, scenario.platform()));
  }
}

void search_plugins(const plugins::Registry& registry, KeySearch& search) {
  using Slot = std::pair<std::string_view, std::string_view>;
  for (const auto& [kind, block] :
       {Slot{Vehicle::kind, "vehicle"}, Slot{Field::kind, "field"}, Slot{Law::kind, "law"},
        Slot{Engine::kind, "sim.engine"}, Slot{Chassis::kind, "hardware.chassis"},
        Slot{PoseSource::kind, "hardware.pose"}, Slot{ScanSource::kind, "hardware.lidar"},
        Slot{GridSource::kind, "hardware.map"}, Slot{GoalSource::kind, "hardware.goals"}}) {
    for (const std::string_view name : registry.names(kind)) {
      try {
        search.look_in(block, registry.find(kind, name)->create()->parameters(), name);
      } catch (...) {
        continue;  // a broken plugin is reported when a scenario chooses it
      }
    }
  }
}

std::string_view top_block(std::string_view path) { return path.substr(0, path.find('.')); }

std::string name_homes(const std::vector<KeyHome>& homes) {
  std::vector<std::string> names;
  for (const KeyHome& home : homes) {
    std::string& name = names.emplace_back(home.path.empty() ? "at the top level" : "in ");
    name += home.path == "mission.waypoints" ? "a waypoint" : home.path;
    if (!home.types.empty()) name += fmt::format(" (type {})", fmt::join(home.types, " or "));
  }
  return fmt::format("{}", fmt::join(names, ", or "));
}

}  // namespace

void refuse_unknown_key(const config::UnknownKey& error, const plugins::Registry& registry) {
  const config::UnknownKey::Entry& entry = error.entry();
  KeySearch search(entry.key);
  search_own_keys(search);
  search_plugins(registry, search);

  std::vector<KeyHome> neighbours;
  std::vector<KeyHome> others;
  for (const KeyHome& home : search.homes()) {
    // The block is right, but the key is for another kind of vehicle or another plugin.
    if (home.path == entry.path) {
      if (home.types.empty()) throw config::UnknownKey(error);
      throw config::UnknownKey(entry, fmt::format("it is a key of the type {}; for this type, {}",
                                                  fmt::join(home.types, " or "), error.remedy()));
    }
    const bool is_neighbour = entry.path.empty() || top_block(home.path) == top_block(entry.path);
    (is_neighbour ? neighbours : others).push_back(home);
  }
  if (!neighbours.empty()) throw config::UnknownKey(entry, "it belongs " + name_homes(neighbours));
  if (others.empty()) throw config::UnknownKey(error);
  // So far from its home, it may as well be a wrong name for one of this block's keys.
  throw config::UnknownKey(
      entry, fmt::format("{} (a key of this name belongs {})", error.remedy(), name_homes(others)));
}

}  // namespace vfnav::scenario
