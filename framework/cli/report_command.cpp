#include <fmt/core.h>

#include "command.hpp"
#include "record/driven_scenario.hpp"
#include "record/folder.hpp"
#include "report/convergence.hpp"
#include "report/overlay_report.hpp"
#include "report/run_report.hpp"
#include "report/study_report.hpp"
#include "study/journal.hpp"

namespace vfnav::cli {
namespace {

struct ReportOptions {
  std::vector<std::string> folders;
  std::vector<std::string> labels;
  std::string out;
  bool json = false;
};

bool holds_a_study(const std::filesystem::path& folder) {
  return exists(folder / study::trials_file);
}

void check_report_options(const ReportOptions& options) {
  const std::vector<std::string>& folders = options.folders;
  if (folders.size() > report::most_overlaid_runs) {
    throw InputError({}, fmt::format("{} runs are more than the {} that one page can tell apart; "
                                     "name fewer, or compare them in a study",
                                     folders.size(), report::most_overlaid_runs));
  }
  if (!options.labels.empty() && folders.size() == 1)
    throw InputError(
        {"--label"},
        "labels are only for comparing several runs; name more folders, or remove this option");
  if (!options.labels.empty() && options.labels.size() != folders.size()) {
    throw InputError({"--label"}, fmt::format("give one label for each of the {} runs, or none",
                                              folders.size()));
  }
  for (auto folder = folders.begin(); folder != folders.end(); ++folder) {
    if (holds_a_study(*folder) && folders.size() > 1) {
      throw InputError({*folder},
                       "this is a study, and only runs can be overlaid; report it alone, or make "
                       "a run of one trial with 'vfnav study --replay'");
    }
    if (holds_a_study(*folder) && options.json)
      throw InputError({"--json"}, "this is for runs; a study's figures are in its summary.json");
    const auto is_same = [&](const std::string& earlier) {
      std::error_code absent;
      return std::filesystem::equivalent(earlier, *folder, absent);
    };
    if (std::any_of(folders.begin(), folder, is_same))
      throw InputError({*folder}, "this run is named twice; remove one");
  }
}

/// Makes the folder that it goes in.
std::filesystem::path page_file(const ReportOptions& options) {
  const bool overlay = options.folders.size() > 1;
  std::filesystem::path file = options.out.empty() && !overlay ? options.folders[0] : options.out;
  if (is_directory(file) || (file.extension() != ".html" && file.extension() != ".htm"))
    file /= overlay ? "comparison.html" : record::report_file;
  std::error_code error;
  if (file.has_parent_path()) create_directories(file.parent_path(), error);
  if (error) {
    throw InputError({options.out}, fmt::format("cannot put the page here: {}; give --out a folder "
                                                "or a file that ends in .html",
                                                error.message()));
  }
  return file;
}

int draw_report(const ReportOptions& options) {
  check_report_options(options);
  if (holds_a_study(options.folders.front())) {
    const std::filesystem::path file = page_file(options);
    report::write_study_report(options.folders.front(), file);
    print(file.string() + '\n');
    return success;
  }
  const plugins::Registry registry = load_plugins();
  std::vector<scenario::Scenario> scenarios;
  scenarios.reserve(options.folders.size());  // the runs point to them
  std::vector<report::RunRecords> runs;
  runs.reserve(options.folders.size());
  for (const std::string& folder : options.folders) {
    scenarios.push_back(record::as_driven(load_recorded_scenario(folder, registry), folder));
    runs.emplace_back(folder, scenarios.back());
  }

  const std::filesystem::path file = page_file(options);
  if (runs.size() > 1) {
    report::write_overlay_report(runs, options.labels, file);
  } else {
    report::write_run_report(runs.front(), file);
  }
  print(options.json ? report::figures_json(runs) : file.string() + '\n');
  return success;
}

}  // namespace

Command add_report_command(CLI::App& app) {
  const auto options = std::make_shared<ReportOptions>();
  CLI::App* command = app.add_subcommand(
      "report", "Regenerate a report from its records, or compare several runs in one report");
  command
      ->add_option("DIR", options->folders,
                   "The folder of the records. Give several folders to compare runs")
      ->required();
  command
      ->add_option("--out", options->out,
                   "The .html file or the folder to write to. By default it is DIR, or "
                   "./comparison.html for several runs")
      ->type_name("PATH");
  command
      ->add_option("--label", options->labels,
                   "A run's name in the report. Give one for each run, in the same order")
      ->allow_extra_args(false);
  command->add_flag(
      "--json", options->json,
      "Print each run's settling times, loop averages and field cross-section as JSON");
  return {command, [options] { return draw_report(*options); }};
}

}  // namespace vfnav::cli
