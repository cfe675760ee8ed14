// vfnav inside your own program: one `update` each tick. Link to vfnav::vfnav.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "vfnav/calibration.hpp"
#include "vfnav/perception.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav {

/// Drives missions with a scenario's vehicle, field and law. It starts no thread, keeps no clock,
/// and writes no file and no message. Whatever it refuses, it refuses with a std::runtime_error
/// that gives the place, the cause and the remedy, and nothing changes.
class Navigator {
 public:
  struct Options {
    std::vector<std::string> set{};  ///< each "KEY=VALUE", as for `vfnav run --set`
    /// Searched as well as the bundled plugins' folder and VFNAV_PLUGIN_PATH.
    std::vector<std::filesystem::path> plugin_folders{};
    /// Leaves the planning of each leg to your calls of `plan`, so that no `update` is slow.
    bool plan_separately = false;
    /// The scenario needs no mission, and one that it has is not driven.
    bool starts_idle = false;
    bool takes_maps = false;  ///< `set_map` may be called

    /// `auto [set, plugin_folders, plan_separately] = ...` gives the first three members.
    template <std::size_t index>
    auto& get() {
      return std::get<index>(std::tie(set, plugin_folders, plan_separately));
    }
    template <std::size_t index>
    const auto& get() const {
      return std::get<index>(std::tie(set, plugin_folders, plan_separately));
    }
  };

  /// A scenario's common keys. What is left empty has its default. `Options::set` gives the rest.
  struct Settings {
    std::string vehicle = "ackermann";
    std::optional<double> wheelbase{};          ///< m
    std::optional<double> min_speed{};          ///< m/s
    std::optional<double> max_speed{};          ///< m/s
    std::optional<double> max_reverse_speed{};  ///< m/s, a magnitude
    std::optional<double> max_yaw_rate{};       ///< rad/s
    std::optional<double> min_turn_radius{};    ///< m
    std::optional<double> max_acceleration{};   ///< m/s²
    bool turn_in_place = false;
    std::optional<double> clearance{};     ///< m: the radius of a disc that encloses the body
    std::vector<Vec2> footprint{};         ///< m, in place of it: x forward, y left
    std::optional<double> delay{};         ///< s, as in Response
    std::optional<double> speed_lag{};     ///< s
    std::optional<double> steering_lag{};  ///< s
    std::string field = "route";
    std::string law = "precise";
    std::optional<double> rate{};                ///< Hz
    std::optional<double> position_tolerance{};  ///< m
    std::optional<double> heading_tolerance{};   ///< rad
    std::optional<double> lidar_range{};         ///< m; with it, scans must come
  };

  /// As an item of `mission.waypoints`.
  struct Waypoint {
    Vec2 position{};
    std::optional<double> heading{};    ///< rad; without it, `route` arrives from any direction
    std::optional<double> speed{};      ///< m/s at which it is passed; by default the lowest
    double pause = 0;                   ///< s
    std::optional<double> altitude{};   ///< m above home
    std::optional<double> radius{};     ///< m within which it counts
    std::optional<double> max_speed{};  ///< m/s, on the leg to it
  };

  /// As `mission.path`.
  struct Path {
    std::vector<Vec2> points{};
    std::vector<double> speeds{};  ///< m/s: none, or the highest from each point to the next
    bool closed = false;
    std::optional<bool> join_nearest{};     ///< rather than at the first point; by default `closed`
    std::optional<double> max_deviation{};  ///< m by which smoothing may move it
    std::optional<double> end_speed{};      ///< m/s
  };

  enum class Status {
    idle,      ///< it has had no mission yet
    planning,  ///< there is no plan for the goal yet
    driving,
    waiting,  ///< for a way to clear
    paused,
    // Each of these ends the mission, and stays until the next one is given.
    arrived,
    completed,  ///< a mission that has no goal has lasted its duration
    cancelled,
    blocked,  ///< no way cleared while the vehicle waited
    missed,
    unreachable,
    timeout,
    fault  ///< this one stays for good
  };

  struct Input {
    double time = 0;                       ///< s, on any clock that never goes back
    Pose pose{};                           ///< as measured, in the scenario's frame
    double speed = 0;                      ///< m/s, as measured; an aircraft's is its airspeed
    std::optional<double> pose_time{};     ///< when the pose was measured, if before `time`
    std::optional<double> ground_speed{};  ///< m/s; an aircraft's, for estimating the wind
    std::optional<double> nose_heading{};  ///< rad; likewise
    std::optional<double> altitude{};      ///< m above home; needed if waypoints have altitudes
  };

  struct Output {
    Command command{};      ///< within the vehicle's limits
    Actuation actuation{};  ///< the same, as a speed and a steering or bank angle
    int waypoint = 0;       ///< the index of the one being driven to, or paused at
    /// Empty until the mission ends; then the name of `status`, such as "arrived" or "fault". Until
    /// the next mission, the vehicle then stops, or an aircraft flies at its lowest speed.
    std::string_view outcome{};
    std::optional<double> altitude{};  ///< m above home to fly at, if waypoints have altitudes
    int approaches = 1;                ///< made to that waypoint, the one under way included
    Status status = Status::idle;

    /// `auto [command, actuation, waypoint, outcome, altitude] = ...` gives the first five members.
    template <std::size_t index>
    auto& get() {
      return std::get<index>(std::tie(command, actuation, waypoint, outcome, altitude));
    }
    template <std::size_t index>
    const auto& get() const {
      return std::get<index>(std::tie(command, actuation, waypoint, outcome, altitude));
    }
  };

  /// What the navigator believes, as of the last `update`.
  struct Estimate {
    State state{};              ///< filtered, calibrated and carried on to that update's time
    double position_sigma = 0;  ///< m: the standard deviation of its position, on each axis
    double heading_sigma = 0;   ///< rad: likewise. Recent jumps of the pose widen both
    Calibration calibration{};  ///< as stated under vehicle.response, and then as learned
    double slowest_speed = 0;   ///< m/s: the least that it asks for, to stay out of the dead band
  };

  static Navigator from_file(const std::filesystem::path& scenario, const Options& options);
  static Navigator from_text(const std::string& yaml, const Options& options);
  static Navigator from_file(const std::filesystem::path& scenario);
  static Navigator from_text(const std::string& yaml);
  /// It starts idle.
  static Navigator from_settings(const Settings& settings, const Options& options);
  static Navigator from_settings(const Settings& settings);

  Navigator(Navigator&& other) noexcept;
  Navigator& operator=(Navigator&& other) noexcept;
  /// It cancels a `plan` that is under way on another thread, and waits for it to return.
  ~Navigator();

  /// Call it every `period`. Planning aside, it allocates nothing and takes no lock.
  Output update(const Input& input) noexcept;

  /// With `plan_separately`: does any planning that is due. One other thread may call it.
  void plan();

  // Any thread may call the functions from here to `planned_path`. They take effect in the next
  // `update`, which never waits for them.

  /// Each checks a mission as a scenario's is checked, which may take longer than a tick, and then
  /// puts it in place of the present one. They return the warnings about it.
  std::vector<std::string> set_goal(const Pose& goal);
  std::vector<std::string> set_waypoints(const std::vector<Waypoint>& waypoints, int loops = 1);
  std::vector<std::string> set_path(const Path& path, int loops = 1);

  /// Gives up the mission. The vehicle brakes along its path.
  void cancel();
  /// The vehicle brakes along its path, and stands until `resume`, even if it gets a new mission.
  /// It is refused for an aircraft.
  void pause();
  void resume();
  /// In m/s, forward and in reverse; `unlimited` lifts it. Under a limit that is too low to drive
  /// at, such as 0, a ground vehicle is paused. For an aircraft, such a limit is refused.
  void set_speed_limit(double speed);

  /// Needs a `lidar` in the scenario. `scan.time` is on the clock of `Input::time`. A scan that
  /// comes before the first `update` is dropped.
  void add_scan(const Scan& scan);
  /// In place of the scenario's map; its `obstacles` stay. Needs `Options::takes_maps`.
  void set_map(const OccupancyGrid& grid);

  /// The poses along the plan that is being followed, from where it was made; else empty.
  std::vector<Pose> planned_path() const;

  /// Call it on the thread that calls `update`.
  Estimate estimate() const;

  double period() const;  ///< s: 1 / the scenario's rate
  const Limits& limits() const;
  /// Why the mission failed; empty if it has not. Call it on the thread that calls `update`.
  const std::string& reason() const;
  /// About the scenario, and about plugin libraries that could not be loaded.
  const std::vector<std::string>& warnings() const;

 private:
  struct Parts;
  explicit Navigator(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

/// Such as "driving".
std::string_view name_of(Navigator::Status status);

}  // namespace vfnav

template <>
struct std::tuple_size<vfnav::Navigator::Options> : std::integral_constant<std::size_t, 3> {};
template <std::size_t index>
struct std::tuple_element<index, vfnav::Navigator::Options>
    : std::remove_reference<decltype(std::declval<vfnav::Navigator::Options&>().get<index>())> {};
template <>
struct std::tuple_size<vfnav::Navigator::Output> : std::integral_constant<std::size_t, 5> {};
template <std::size_t index>
struct std::tuple_element<index, vfnav::Navigator::Output>
    : std::remove_reference<decltype(std::declval<vfnav::Navigator::Output&>().get<index>())> {};
