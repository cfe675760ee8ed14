// The result of a run: what summary.json holds.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "control/decision.hpp"
#include "control/tolerance.hpp"
#include "metrics/contact.hpp"

namespace vfnav::metrics {

struct Metrics {
  double time = 0;
  double saturation_time = 0;
  double control_energy = 0;
  double yaw_rate_variation = 0;
  double mean_curvature = 0;
  double path_length = 0;
  double max_reference_curvature = 0;
  double max_curvature = 0;
  double shortest_length = 0;
  double guard_time = 0;
};

struct MetricInfo {
  std::string_view name;
  std::string_view symbol;  ///< the paper's, where it has one
  std::string_view unit;
  double Metrics::*member;
};

inline constexpr auto metric_table = std::to_array<MetricInfo>({
    {"time", "T_d", "s", &Metrics::time},
    {"saturation_time", "T_s", "s", &Metrics::saturation_time},
    {"control_energy", "J_u", "", &Metrics::control_energy},
    {"yaw_rate_variation", "TV", "rad/s²", &Metrics::yaw_rate_variation},
    {"mean_curvature", "κ_a", "1/m", &Metrics::mean_curvature},
    {"path_length", "L", "m", &Metrics::path_length},
    {"max_reference_curvature", "κ_ref", "1/m", &Metrics::max_reference_curvature},
    {"max_curvature", "κ_act", "1/m", &Metrics::max_curvature},
    {"shortest_length", "L_min", "m", &Metrics::shortest_length},
    {"guard_time", "T_g", "s", &Metrics::guard_time},
});

struct WaypointResult {
  int waypoint = 0;
  double time = 0;  ///< s
  control::PoseError error{};
  int approaches = 1;
  std::optional<double> altitude_error{};  ///< m, if the waypoint has an altitude
  std::string name{};                      ///< the waypoint's, if it has one
};

struct TimedPlan {
  double time = 0;  ///< s: when the field began to be followed
  control::Plan plan{};
};

struct Percentiles {
  double p50 = 0;
  double p99 = 0;
  double p999 = 0;
  double max = 0;
};

struct LoopStatistics {
  std::int64_t ticks = 0;
  std::int64_t missed_ticks = 0;
  Percentiles latency{};                  ///< s, from reading the backend to having written it
  std::optional<Percentiles> lateness{};  ///< s, from a tick's deadline to waking up, on hardware
};

struct Summary {
  Outcome outcome = Outcome::interrupted;
  std::string reason{};
  bool errors_are_estimates = false;  ///< on hardware there is no truth to judge from
  std::vector<WaypointResult> waypoints{};
  /// From the last waypoint aimed for, when the run ended. NaN if the mission has no goal.
  control::PoseError final_error{};
  std::vector<TimedPlan> plans{};  ///< enough to plan the field again for a report
  Metrics metrics{};
  std::optional<double> min_clearance{};    ///< m from the footprint or pose to any obstacle
  std::optional<double> cross_track_rms{};  ///< m, once a reference path has been joined
  std::optional<double> cross_track_max{};  ///< m, likewise
  /// s on the wall clock. It is in no table of metrics, because a study must repeat exactly.
  std::optional<double> planning_time_max{};
  /// The commanded steering's total variation per second, once the run has two commands.
  std::optional<double> steering_activity{};
  std::optional<double> plan_error_rms{};     ///< m from the planned path, in simulation
  std::optional<double> direction_changes{};  ///< absent only from records of release 0.1.0
  bool false_arrival = false;  ///< the controller counted a waypoint that was not truly reached
  LoopStatistics loop{};
  std::vector<std::string> warnings{};   ///< about how the mission was driven
  std::optional<bool> stop_confirmed{};  ///< set if hardware was asked for its safe state
  // Only where a lidar or new maps can change the obstacles.
  std::optional<double> replans{};       ///< plans that replaced one for the same goal
  std::optional<double> waiting_time{};  ///< s for a way to clear
  std::optional<Contact> contact{};      ///< after a simulated collision
  // Of the magnitude of `Field::error`, if the field has one.
  std::optional<double> tracking_error_rms{};
  std::optional<double> tracking_error_max{};
  std::optional<double> tracking_error_final{};
  std::optional<double> settling_time{};  ///< s from which it stayed within the position tolerance
};

/// A metric that only some runs have.
struct OptionalMetricInfo {
  std::string_view name;
  std::string_view symbol;
  std::string_view unit;
  std::optional<double> Summary::*member;
};

inline constexpr auto optional_metric_table = std::to_array<OptionalMetricInfo>({
    {"min_clearance", "d_min", "m", &Summary::min_clearance},
    {"cross_track_rms", "e_rms", "m", &Summary::cross_track_rms},
    {"cross_track_max", "e_max", "m", &Summary::cross_track_max},
    {"steering_activity", "TV_δ", "rad/s", &Summary::steering_activity},
    {"plan_error_rms", "e_plan", "m", &Summary::plan_error_rms},
    {"direction_changes", "n_d", "", &Summary::direction_changes},
    {"replans", "n_r", "", &Summary::replans},
    {"waiting_time", "T_w", "s", &Summary::waiting_time},
    {"tracking_error_rms", "ε_rms", "", &Summary::tracking_error_rms},
    {"tracking_error_max", "ε_max", "", &Summary::tracking_error_max},
    {"tracking_error_final", "ε_end", "", &Summary::tracking_error_final},
    {"settling_time", "T_ε", "s", &Summary::settling_time},
});

}  // namespace vfnav::metrics
