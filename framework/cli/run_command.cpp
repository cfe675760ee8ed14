#include "command.hpp"
#include "hardware/run_hardware.hpp"
#include "process/crash_report.hpp"
#include "process/signals.hpp"
#include "record/driven_scenario.hpp"
#include "record/folder.hpp"
#include "record/scenario_record.hpp"
#include "record/summary_json.hpp"
#include "record/track_geojson.hpp"
#include "report/run_report.hpp"
#include "run/run_simulation.hpp"
#include "run_result.hpp"
#include "text/csv.hpp"
#include "text/log.hpp"
#include "text/output_file.hpp"

namespace vfnav::cli {
namespace {

std::filesystem::path run_folder(const RunOptions& options) {
  return record::prepare_run_folder({options.scenario, options.out, options.overwrite});
}

/// A simulation that has begun has written a fuller summary by now. A scenario that has not been
/// recorded yet has no `provenance`.
void summarise_crash(const process::Crash& crash, const std::filesystem::path& folder,
                     const std::optional<record::Provenance>& provenance, bool as_json) {
  const std::filesystem::path file = folder / record::summary_file;
  if (!exists(file)) {
    text::write_file(file, record::to_json({.outcome = Outcome::fault, .reason = crash.reason()},
                                           provenance ? &*provenance : nullptr));
  }
  print(as_json ? text::read_text(file, text::max_csv_size)
                : "fault\n  records      " + folder.string() + '\n');
}

scenario::Scenario load_for_run(const RunOptions& options) {
  const process::CrashReporter reporter;
  const process::CrashNote note({.save = [&](const process::Crash& crash) {
    summarise_crash(crash, run_folder(options), std::nullopt, options.json);
  }});
  return load_scenario(options.scenario, load_plugins(), options.assignments);
}

int run_scenario(RunOptions options) {
  if (!options.mode.empty()) options.assignments.push_back("mode=" + options.mode);
  const scenario::Scenario loaded = load_for_run(options);
  if (options.arm && loaded.mode != "hardware") {
    throw InputError({"--arm"},
                     "this run is a simulation; add --mode hardware to drive the vehicle");
  }
  return run_and_record(loaded, options);
}

}  // namespace

int run_and_record(const scenario::Scenario& loaded, const RunOptions& options) {
  process::catch_signals();
  const std::filesystem::path folder = run_folder(options);
  // The hardware loop deals with a crash itself, because it must stop the vehicle first.
  std::optional<process::CrashReporter> reporter;
  if (loaded.mode != "hardware") reporter.emplace();
  std::optional<record::Provenance> provenance;
  const process::CrashNote note({.save = [&](const process::Crash& crash) {
    summarise_crash(crash, folder, provenance, options.json);
  }});
  provenance = record::write_scenario(loaded, folder);
  const hardware::Result result =
      loaded.mode == "hardware"
          ? hardware::run_hardware(loaded, folder, options.arm)
          : hardware::Result{run::run_simulation(loaded, folder, *provenance)};
  const metrics::Summary& summary = result.summary;
  const std::string json = record::to_json(summary, &*provenance);
  text::write_file(folder / record::summary_file, json);
  for (const std::string& warning : summary.warnings) log::warning(warning);
  if (!summary.reason.empty())
    (summary.outcome == Outcome::fault ? log::error : log::warning)(summary.reason);
  const scenario::Scenario driven = record::as_driven(loaded, folder);
  record::write_track(folder, driven);
  if (result.can_be_drawn) {
    const process::CrashNote drawing({.describe = [&](process::Crash& crash) {
      crash.blame(process::plugin_label(loaded.field.entry().exported),
                  "while the report was being drawn");
    }});
    report::write_run_report(folder, driven);
  }

  print(options.json ? json : run_result_text(result, loaded, folder));
  return exit_status(summary.outcome);
}

Command add_run_command(CLI::App& app) {
  const auto options = std::make_shared<RunOptions>();
  CLI::App* command = app.add_subcommand("run", "Run a scenario and save its records");
  command->add_option("SCENARIO", options->scenario, "The scenario's YAML file")->required();
  command->add_option("--mode", options->mode, "Override the scenario's mode")
      ->check(CLI::IsMember({"sim", "hardware"}));
  command->add_flag("--arm", options->arm,
                    "Allow the hardware to move. Without this flag, a hardware run is a dry run");
  add_set_option(*command, options->assignments);
  command
      ->add_option("--out", options->out,
                   "The folder for the records. By default it is a new folder in ./runs")
      ->type_name("DIR");
  command->add_flag("--overwrite", options->overwrite,
                    "Replace any records that are already in the --out folder");
  command->add_flag("--json", options->json, "Print only the contents of summary.json");
  return {command, [options] { return run_scenario(*options); }};
}

}  // namespace vfnav::cli
