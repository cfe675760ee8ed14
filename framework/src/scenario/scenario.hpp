// A scenario, checked and with every default filled in.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "control/controller.hpp"
#include "geo/local_frame.hpp"
#include "plugins/choice.hpp"
#include "scenario/hardware.hpp"
#include "scenario/lidar.hpp"
#include "scenario/truth.hpp"

namespace vfnav::scenario {

inline constexpr int format_version = 1;

using control::Waypoint;

/// `mission.path`, as it was written.
struct PathSource {
  struct Point {
    Vec2 position{};
    std::optional<double> speed{};  ///< m/s
  };

  std::filesystem::path file{};  ///< empty if the points were given inline
  std::vector<Point> points{};   ///< from either source, before any is removed or smoothed
  bool closed = false;
  std::string join{};
  std::optional<double> max_deviation{};  ///< m
  std::optional<double> smoothing{};      ///< m
  double end_speed = 0;                   ///< m/s
};

/// The mission, with what is needed to write it down again.
struct Mission : control::MissionSpec {
  std::string arrival = "rest";
  std::optional<double>
      home_elevation{};  ///< m above sea level, if altitudes were converted with it
  std::optional<PathSource> path_source{};
  control::Geofence geofence{};  ///< `mission.geofence`, and the zones of a mission file
};

struct MapSource {
  std::filesystem::path file{};
  std::string unknown = "blocked";
};

struct Scenario {
  int version = format_version;
  std::string mode = "sim";
  double rate = 50;      ///< Hz
  double timeout = 600;  ///< s
  bool compensate = true;
  std::int64_t seed = 1;

  plugins::Choice vehicle_choice{};
  std::shared_ptr<Vehicle> vehicle{};
  VehicleTraits vehicle_traits{};
  Limits limits{};
  Response response{};
  bool response_unknown = false;      ///< it is a real vehicle, and no delay or lag is stated
  Calibration calibration{};          ///< as far as it is known beforehand
  std::optional<double> clearance{};  ///< m; always set where there are obstacles
  double max_climb_rate = 2;          ///< m/s, up or down; an aircraft's only
  std::vector<Vec2> footprint{};      ///< as in Context; `clearance` then encloses it

  plugins::Choice field{};
  plugins::Choice law{};
  std::optional<geo::LatLon> origin{};
  Pose start{};
  double start_speed = 0;                  ///< m/s
  std::optional<double> start_altitude{};  ///< m above home; set if the mission has altitudes
  Mission mission{};
  MapSource map_source{};
  std::shared_ptr<const map::ObstacleMap> obstacles{};  ///< null without a map or shapes
  std::optional<Lidar> lidar{};
  double blocked_timeout = 30;  ///< s of waiting for a way to clear
  bool takes_maps = false;      ///< a map may come during the run
  bool takes_goals = false;     ///< likewise for goals; the mission may then have no waypoint

  Truth sim{};
  std::optional<Hardware> hardware{};
  config::Warnings warnings{};
  std::shared_ptr<const text::InputFiles> inputs{};  ///< the files and plugins that it was made of

  // The parts of the controller, in settings.cpp. Each call makes new plugin instances.

  const control::PlatformTraits& platform() const {
    return control::platform_traits(vehicle_traits);
  }
  Context context() const;
  std::shared_ptr<Field> make_field(config::Warnings* heard = nullptr) const;
  std::shared_ptr<Law> make_law(const Field& followed, config::Warnings* heard = nullptr) const;
  /// Null if there is none.
  std::shared_ptr<const control::Geofence> geofence() const;
  /// With every guard that a real vehicle gets.
  control::Controller::Settings controller_settings() const;
  std::shared_ptr<const control::MissionSpec> mission_spec() const;
};

/// Throws InputError. `root` is a scenario file's document.
Scenario load(const config::Node& root, const plugins::Registry& registry);

/// Reads `file` and applies each "KEY=VALUE" of `assignments` first.
Scenario load_file(const std::filesystem::path& file, const plugins::Registry& registry,
                   const std::vector<std::string>& assignments = {});

/// A document that loads to the same scenario, with every default filled in. Only a value
/// that would mean something else if it were stated is left out.
config::Node describe(Scenario scenario);

}  // namespace vfnav::scenario
