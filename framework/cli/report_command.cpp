#include "command.hpp"
#include "record/driven_scenario.hpp"
#include "record/folder.hpp"
#include "report/run_report.hpp"
#include "report/study_report.hpp"
#include "study/journal.hpp"

namespace vfnav::cli {
namespace {

int draw_report(const std::filesystem::path& folder) {
  if (exists(folder / study::trials_file)) {
    report::write_study_report(folder);
  } else {
    report::write_run_report(
        folder, record::as_driven(load_recorded_scenario(folder, load_plugins()), folder));
  }
  print((folder / record::report_file).string() + '\n');
  return success;
}

}  // namespace

Command add_report_command(CLI::App& app) {
  const auto folder = std::make_shared<std::string>();
  CLI::App* command = app.add_subcommand("report", "Draw the report again from the records");
  command->add_option("DIR", *folder, "The folder of the records")->required();
  return {command, [folder] { return draw_report(*folder); }};
}

}  // namespace vfnav::cli
