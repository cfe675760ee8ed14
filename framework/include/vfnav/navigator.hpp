// vfnav inside your own program: one `update` each tick. Link to vfnav::vfnav.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vfnav/calibration.hpp"
#include "vfnav/vehicle.hpp"

namespace vfnav {

/// Follows a scenario's mission with its vehicle, field and law. It starts no thread, keeps no
/// clock, and writes no file and no message.
class Navigator {
 public:
  struct Options {
    std::vector<std::string> set{};  ///< each "KEY=VALUE", as for `vfnav run --set`
    /// Searched as well as the bundled plugins' folder and VFNAV_PLUGIN_PATH.
    std::vector<std::filesystem::path> plugin_folders{};
    /// Leaves the planning of each leg to your calls of `plan`, so that no `update` is slow.
    bool plan_separately = false;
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
    /// Empty while under way; then "arrived", "timeout", "fault" or another of a run's outcomes.
    /// From then on the command is a stop, or an aircraft's lowest speed.
    std::string_view outcome{};
    std::optional<double> altitude{};  ///< m above home to fly at, if waypoints have altitudes
    int approaches = 1;                ///< made to that waypoint, the one under way included
  };

  /// What the navigator believes, as of the last `update`.
  struct Estimate {
    State state{};              ///< filtered, calibrated and carried on to that update's time
    double position_sigma = 0;  ///< m: the standard deviation of its position, on each axis
    double heading_sigma = 0;   ///< rad: likewise. Recent jumps of the pose widen both
    Calibration calibration{};  ///< as stated under vehicle.response, and then as learned
    double slowest_speed = 0;   ///< m/s: the least that it asks for, to stay out of the dead band
  };

  /// Both throw std::runtime_error, whose message gives the file, line, cause and remedy.
  static Navigator from_file(const std::filesystem::path& scenario, const Options& options);
  static Navigator from_text(const std::string& yaml, const Options& options);
  static Navigator from_file(const std::filesystem::path& scenario);
  static Navigator from_text(const std::string& yaml);

  Navigator(Navigator&& other) noexcept;
  Navigator& operator=(Navigator&& other) noexcept;
  ~Navigator();

  /// Call it every `period`. Planning aside, it allocates nothing and takes no lock.
  Output update(const Input& input) noexcept;

  /// With `plan_separately`: does any planning that is due. One other thread may call it.
  void plan();

  /// Call it on the thread that calls `update`.
  Estimate estimate() const;

  double period() const;  ///< s: 1 / the scenario's rate
  const Limits& limits() const;
  /// Why the mission failed; empty if it has not.
  const std::string& reason() const;
  /// About the scenario, and about plugin libraries that could not be loaded.
  const std::vector<std::string>& warnings() const;

 private:
  struct Parts;
  explicit Navigator(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace vfnav
