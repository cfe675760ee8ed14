#include "record/folder.hpp"

#include <fmt/chrono.h>

#include <ctime>

#include "text/input_error.hpp"

namespace vfnav::record {
namespace {

namespace fs = std::filesystem;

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

}  // namespace vfnav::record
