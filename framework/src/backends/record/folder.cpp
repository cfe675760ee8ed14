#include "record/folder.hpp"

#include <fmt/chrono.h>

#include <array>
#include <ctime>

#include "text/input_error.hpp"

namespace vfnav::record {
namespace {

namespace fs = std::filesystem;

constexpr std::array run_records{
    scenario_file,    log_file,           summary_file,         report_file,
    inputs_file,      poses_file,         chassis_traffic_file, pose_traffic_file,
    track_file,       map_file,           map_image_file,       path_file,
    scans_file,       plans_file,         goals_file,           lidar_traffic_file,
    map_traffic_file, goals_traffic_file, received_map_file,    received_map_image_file,
    provenance_file};

fs::path new_folder(const fs::path& input) {
  const std::string name = fmt::format("runs/{}-{:%Y%m%d-%H%M%S}", input.stem().string(),
                                       fmt::localtime(std::time(nullptr)));
  fs::create_directories("runs");
  fs::path folder = name;
  for (int number = 2; !fs::create_directory(folder); ++number) {
    folder = fmt::format("{}-{}", name, number);
  }
  return folder;
}

}  // namespace

fs::path prepare_folder(const FolderRequest& request, std::span<const std::string_view> records) {
  const fs::path& out = request.out;
  try {
    if (out.empty()) return new_folder(request.input);
    fs::create_directories(out);
    if (!request.overwrite && !fs::is_empty(out)) {
      throw InputError({out.string()},
                       "the folder is not empty; choose another --out, or pass --overwrite");
    }
    for (const std::string_view record : records) {
      // A hand-written scenario.yaml is not an old record, though it bears the same name.
      std::error_code absent;
      if (fs::equivalent(out / record, request.input, absent) && !fs::exists(out / summary_file)) {
        throw InputError({request.input.string()},
                         "the records would replace this file; choose another --out");
      }
    }
    for (const std::string_view record : records) fs::remove(out / record);
    return out;
  } catch (const fs::filesystem_error& error) {
    throw InputError({error.path1().string()},
                     fmt::format("cannot put records here: {}; choose another folder with --out",
                                 error.code().message()));
  }
}

fs::path prepare_run_folder(const FolderRequest& request) {
  refuse_to_mix(request.out, trials_file, "a study");
  return prepare_folder(request, run_records);
}

void refuse_to_mix(const fs::path& out, std::string_view record, std::string_view owner) {
  std::error_code absent;
  if (out.empty() || !fs::exists(out / record, absent)) return;
  throw InputError({out.string()},
                   std::string(owner) + "'s records are here; choose another --out");
}

}  // namespace vfnav::record
