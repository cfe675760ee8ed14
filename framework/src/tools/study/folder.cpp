#include "study/folder.hpp"

#include <array>

#include "study/journal.hpp"

namespace vfnav::study {
namespace {

constexpr std::array study_records{study_file,     trials_file,          paths_file,
                                   obstacles_file, record::summary_file, record::report_file};

}  // namespace

std::filesystem::path prepare_folder(const record::FolderRequest& request, bool resume) {
  const std::filesystem::path& out = request.out;
  std::error_code absent;
  const bool begun = !out.empty() && std::filesystem::exists(out / trials_file, absent);
  if (begun && resume) return out;
  if (begun && !request.overwrite) {
    throw InputError({out.string()},
                     "the folder is not empty; pass --resume to continue its study or --overwrite "
                     "to start again, or choose another --out");
  }
  record::refuse_to_mix(out, record::log_file, "a run");
  return record::prepare_folder(request, study_records);
}

}  // namespace vfnav::study
