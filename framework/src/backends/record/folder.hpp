// The folder that a run's or a study's records go to.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>

namespace vfnav::record {

inline constexpr std::string_view scenario_file = "scenario.yaml";
inline constexpr std::string_view map_file = "recorded_map.yaml";
inline constexpr std::string_view map_image_file = "recorded_map.png";
inline constexpr std::string_view path_file = "recorded_path.csv";
inline constexpr std::string_view log_file = "log.csv";
inline constexpr std::string_view summary_file = "summary.json";
inline constexpr std::string_view provenance_file = "provenance.json";
inline constexpr std::string_view track_file = "track.geojson";
inline constexpr std::string_view report_file = "report.html";
// Only where the obstacles or the goals can change.
inline constexpr std::string_view scans_file = "scans.csv";
inline constexpr std::string_view plans_file = "plans.csv";
inline constexpr std::string_view trials_file = "trials.csv";  ///< only a study's
// Only on hardware.
inline constexpr std::string_view inputs_file = "inputs.csv";
inline constexpr std::string_view poses_file = "poses.csv";
inline constexpr std::string_view chassis_traffic_file = "chassis.log";
inline constexpr std::string_view pose_traffic_file = "pose.log";
inline constexpr std::string_view lidar_traffic_file = "lidar.log";
inline constexpr std::string_view map_traffic_file = "map.log";
inline constexpr std::string_view goals_traffic_file = "goals.log";
inline constexpr std::string_view goals_file = "goals.csv";
inline constexpr std::string_view received_map_file = "received_map.yaml";
inline constexpr std::string_view received_map_image_file = "received_map.png";

struct FolderRequest {
  std::filesystem::path input{};  ///< the scenario or study, which names a new folder
  std::filesystem::path out{};    ///< --out; empty for a new folder under ./runs
  bool overwrite = false;
};

/// Makes the folder. With `overwrite` it deletes `records`, so that none is left from an earlier
/// run, and touches nothing else. Throws InputError.
std::filesystem::path prepare_folder(const FolderRequest& request,
                                     std::span<const std::string_view> records);

/// The same for a run's records. It refuses a folder that holds a study's.
std::filesystem::path prepare_run_folder(const FolderRequest& request);

/// Throws InputError if `out` holds `record`, by which the records of `owner` are known.
void refuse_to_mix(const std::filesystem::path& out, std::string_view record,
                   std::string_view owner);

}  // namespace vfnav::record
