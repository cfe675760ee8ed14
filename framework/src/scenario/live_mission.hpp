// Missions and maps that come from memory during a run. They get the checks of loaded ones.
//
// Each function throws InputError, allocates and may take its time, so none belongs in the tick.
// They only read the scenario, and any thread may call them.
#pragma once

#include "scenario/scenario.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav::scenario {

/// What a program will give while it drives, though the scenario does not say so.
struct LiveInputs {
  bool goals = false;  ///< `mission` may then be absent, or have only settings
  bool maps = false;   ///< `map` may then have only `unknown`
};

Scenario load(const config::Node& root, const plugins::Registry& registry, LiveInputs live);

/// Where a new mission would begin.
struct Outset {
  std::optional<Pose> pose{};        ///< nothing if the vehicle has not been located yet
  std::optional<double> altitude{};  ///< m above home, if it is measured
  Vec2 home{};                       ///< where the run began, as for the geofence
  std::shared_ptr<const map::ObstacleMap> obstacles{};  ///< the present map; null if there is none
};

struct LiveMission {
  std::shared_ptr<const control::MissionSpec> spec{};  ///< for Controller::replace_mission
  config::Warnings warnings{};
};

// The tolerances, `arrival`, `approaches`, the geofence and a stated `timeout` are the scenario's.
LiveMission mission_to(const Pose& goal, const Outset& outset, const Scenario& scenario);
LiveMission mission_through(std::span<const Navigator::Waypoint> waypoints, int loops,
                            const Outset& outset, const Scenario& scenario);
LiveMission mission_along(const Navigator::Path& path, int loops, const Outset& outset,
                          const Scenario& scenario);

/// `grid` with the scenario's `obstacles`, `map.unknown` and body, for Controller::replace_map. The
/// scenario takes maps. As when Nav2 saves a map, a cell of up to 25 is free, one of 65 or more is
/// occupied, and one in between is unknown.
std::shared_ptr<const map::ObstacleMap> obstacles_from(const OccupancyGrid& grid,
                                                       const Scenario& scenario);

/// Whether `speed`, in m/s, is neither rest, nor under min_speed, nor in the dead band.
bool can_drive_at(double speed, const Scenario& scenario);

}  // namespace vfnav::scenario
