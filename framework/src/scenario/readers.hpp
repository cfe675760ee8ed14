// The steps of `load`, one per block of the file. Each throws InputError.
#pragma once

#include "config/unknown_key.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::map {
struct Shape;
}  // namespace vfnav::map

namespace vfnav::scenario {

void read_vehicle(const config::Section& vehicle, const plugins::Registry& registry,
                  Scenario& scenario);

/// `vehicle.footprint`, if it is given. It sets the clearance too.
void read_footprint(const config::Section& vehicle, Scenario& scenario);
/// The footprint, or else the clearance.
void describe_body(Scenario& scenario, config::Node& vehicle);

/// A polygon's corner, written as a map of the two `keys` or as the list [x, y].
void read_corner(const config::Section& section, const Parameters& keys);
/// With a `hardware` block: takes the chassis's dead band, and notes a response that is not stated.
/// It comes after the vehicle and before the field.
void complete_response(const config::Section& top, const plugins::Registry& registry,
                       Scenario& scenario);
/// Whether this key of `vehicle.response` is a delay or a lag.
bool is_timing_key(std::string_view name, const control::PlatformTraits& platform);
/// m/s, by the chassis's own account. It needs only the vehicle of `scenario`.
double chassis_dead_band(const config::Section& top, const plugins::Registry& registry,
                         const Scenario& scenario);

/// Refuses the speed limit at `key` if the controller would have to pass it to leave the dead band.
void check_above_dead_band(const config::Section& section, std::string_view key, double limit,
                           double dead_band, const Scenario& scenario);
/// Likewise for the vehicle's own limits, forward and in reverse.
void check_limits_above_dead_band(const config::Section& top, double dead_band,
                                  const Scenario& scenario);

/// Raises the speeds of a mission out of the dead band, and warns of the first. A stop stays one.
class SlowSpeeds {
 public:
  explicit SlowSpeeds(Scenario& scenario) : scenario_(&scenario) {}
  void raise(double& speed, const Location& where);

 private:
  Scenario* scenario_;
  bool warned_ = false;
};

/// Throws `error`, with the block that the key belongs in if any block or plugin declares it.
[[noreturn]] void refuse_unknown_key(const config::UnknownKey& error,
                                     const plugins::Registry& registry);

/// `map` and `obstacles`, after the vehicle and before the field.
void read_obstacles(const config::Section& top, Scenario& scenario);
/// Once the start is read: if it lies just inside the clearance.
void warn_of_close_start(const config::Section& top, const Scenario& scenario);
void describe_obstacles(Scenario& scenario, config::Node& root);
/// A list of circles and polygons. If they `may_move`, the caller reads each one's `velocity`.
std::vector<map::Shape> read_shapes(const config::Section& list, bool may_move = false);
config::Node describe_shape(map::Shape shape);
/// For whatever needs the body's size: if none is stated, it assumes one and warns.
void assume_clearance(const config::Section& top, Scenario& scenario);

/// `lidar`, after the vehicle and before the field.
void read_lidar(const config::Section& top, Scenario& scenario);
/// `sim.obstacles`, after the rest of `sim`.
void read_hidden_obstacles(const config::Section& top, Scenario& scenario);
/// `mission.blocked_timeout`, once it is known whether the obstacles can change.
void read_blocked_timeout(const config::Section& mission, Scenario& scenario);
/// What those three read, and the keys of `sim` that need a lidar.
void describe_lidar(Scenario& scenario, config::Node& root);

/// The map, obstacles and footprint alone of a scenario's document; null if it has none. It has
/// `sim.obstacles` too, as they lie at time 0.
std::shared_ptr<const map::ObstacleMap> obstacles_of(const config::Node& root, double clearance);

/// `law` is asked whether it can reach each waypoint.
void read_mission(const config::Section& mission, const Law& law, Scenario& scenario);

/// `mission.waypoints`, once the other keys of `mission` are read.
void read_waypoints(const config::Section& mission, const Law& law, Scenario& scenario);

/// Reads and smooths `mission.path`. It may set the origin. `in_memory` are points that take the
/// place of its `file` or `points`.
void read_path(const config::Section& section, const Law& law, Scenario& scenario,
               std::span<const PathSource::Point> in_memory = {});

config::Node describe_path(PathSource& path);

/// `sim`, once the vehicle and the mode are known.
void read_sim(const config::Section& sim, const plugins::Registry& registry, Scenario& scenario);
config::Node describe_sim(Scenario& scenario);
/// A vehicle that is just as `vehicle.response` states it, with no engine chosen.
Truth stated_truth(const Scenario& scenario);
/// What an engine is configured with. It has the true response, not the stated one.
Context engine_context(const Scenario& scenario);

/// Of the bends of the mission that `sim.wind` does not let the vehicle hold.
void warn_of_wind(const config::Section& mission, Scenario& scenario);

/// s: ample for the mission, which has been read.
double default_timeout(const Scenario& scenario);

/// The waypoints as a list in x and y, though they were written by latitude and longitude or as a
/// file. It may set the origin, and a file may also set the loops and add to the geofence.
config::Node list_waypoints(const config::Section& mission, const config::Section& written,
                            Scenario& scenario);

/// `mission.geofence`, once the waypoints or the path have settled the origin.
void read_mission_geofence(const config::Section& mission, Scenario& scenario);
/// `shape` is an item of its `keep_in` or `keep_out`.
void add_fence_zone(const config::Section& shape, bool keep_out, Scenario& scenario);
void describe_geofence(control::Geofence& fence, config::Node& mission);

/// Refuses on hardware. A simulation may explore what is not safe there, so it gets a warning.
void refuse_on_hardware(const Location& where, std::string_view message, Scenario& scenario);

bool is_geographic(const config::Node& point);
/// Replaces the latitude and the longitude of `point` with x and y.
void project_point(config::Node& point, Scenario& scenario);

/// East and north of the origin, which `place` becomes if there is none yet.
Vec2 project(geo::LatLon place, const Location& where, Scenario& scenario);

/// Once the waypoints of `list` are read: the start's altitude, and warnings.
void settle_altitudes(const config::Section& list, Scenario& scenario);

/// Refuses the `speed` of a start or a waypoint if it lies outside the limits.
void check_speed(const config::Section& section, double speed, const Limits& limits,
                 std::string_view key = "speed");

/// Sets `takes_maps` and `takes_goals` for the hardware's devices, before any plugin is made.
void expect_live_sources(const config::Section& top, Scenario& scenario);
/// The rest of `hardware` has been read.
void read_live_sources(const config::Section& top, const plugins::Registry& registry,
                       Scenario& scenario);
void describe_live_sources(Scenario& scenario, config::Node& hardware);

}  // namespace vfnav::scenario
