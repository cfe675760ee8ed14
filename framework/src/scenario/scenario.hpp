// A scenario, checked and with every default filled in.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geo/local_frame.hpp"
#include "plugins/choice.hpp"
#include "scenario/hardware.hpp"
#include "vfnav/law.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav::map {
class Site;
}

namespace vfnav::scenario {

inline constexpr int format_version = 1;

struct Waypoint {
  Pose pose{};
  double speed = 0;                  ///< m/s
  double pause = 0;                  ///< s
  std::optional<double> altitude{};  ///< m above home; an aircraft's only
};

/// `mission.path`. The mission's one waypoint is then its end.
struct GivenPath {
  std::filesystem::path file{};
  bool closed = false;
  std::string join{};
  std::optional<double> max_deviation{};                   ///< m
  std::optional<double> smoothing{};                       ///< m
  double end_speed = 0;                                    ///< m/s
  std::shared_ptr<const std::vector<LinePoint>> points{};  ///< smoothed
};

struct Mission {
  std::vector<Waypoint> waypoints{};
  int loops = 1;
  std::string arrival = "rest";
  Tolerance tolerance{};
  double altitude_tolerance = 5;  ///< m
  bool has_altitudes = false;
  int approaches = 3;  ///< to one waypoint; 0 goes on until the timeout
  std::optional<GivenPath> path{};

  /// All the laps of a closed path are one leg.
  std::int64_t legs() const { return path && path->closed ? 1 : loops * std::ssize(waypoints); }

  Goal goal(std::size_t index) const {
    return {waypoints.at(index).pose, waypoints[index].speed, tolerance};
  }
};

/// All that the controller is told.
struct Setup {
  double rate = 50;      ///< Hz
  double timeout = 600;  ///< s
  std::shared_ptr<Vehicle> vehicle{};
  VehicleTraits vehicle_traits{};
  Limits limits{};
  Response response{};
  double steering_bias = 0;  ///< as far as it is known beforehand
  bool compensate = true;
  std::optional<double> clearance{};        ///< m; always set where there are obstacles
  double max_climb_rate = 2;                ///< m/s, up or down; an aircraft's only
  std::shared_ptr<const map::Site> site{};  ///< null without a map or obstacles
  plugins::Choice field{};
  plugins::Choice law{};
  Mission mission{};

  Context context() const;
  /// What the field is laid out for, by the controller and again by a report.
  /// `remaining` is how much of a path was left, when it is planned again.
  Leg leg(std::size_t waypoint, const State& start, std::optional<double> remaining = {}) const;
  std::shared_ptr<Field> make_field(config::Warnings* warnings = nullptr) const;
  std::shared_ptr<Law> make_law(const Field& followed, config::Warnings* warnings = nullptr) const;
};

/// The simulated world's truth, which the controller is never told.
struct Truth {
  Response response{};
  double steering_bias = 0;
  double position_noise = 0;    ///< m, standard deviation on each axis
  double heading_noise = 0;     ///< rad, standard deviation
  Vec2 wind{};                  ///< m/s, the way the air moves
  bool obstacle_guard = false;  ///< brake for obstacles, as on hardware
};

struct MapSource {
  std::filesystem::path file{};
  std::string unknown = "blocked";
};

struct Scenario : Setup {
  int version = format_version;
  std::string mode = "sim";
  std::int64_t seed = 1;
  plugins::Choice vehicle_choice{};
  Pose start{};
  double start_speed = 0;                  ///< m/s
  std::optional<double> start_altitude{};  ///< m above home; set if the mission has altitudes
  std::optional<geo::LatLon> origin{};
  MapSource map_source{};
  Truth sim{};
  std::optional<Hardware> hardware{};
  config::Warnings warnings{};
};

/// Throws InputError. `root` is a scenario file's document.
Scenario load(const config::Node& root, const plugins::Registry& registry);

/// Reads `file` and applies each "KEY=VALUE" of `assignments` first.
Scenario load_file(const std::filesystem::path& file, const plugins::Registry& registry,
                   const std::vector<std::string>& assignments = {});

/// A document that loads to the same scenario, with nothing left to a default.
config::Node describe(Scenario scenario);

}  // namespace vfnav::scenario
