#include <fmt/core.h>

#include <array>

#include "command.hpp"
#include "hardware/run_hardware.hpp"
#include "process/signals.hpp"
#include "record/folder.hpp"
#include "record/scenario_record.hpp"
#include "record/summary_json.hpp"
#include "record/track_geojson.hpp"
#include "report/run_report.hpp"
#include "run/run_simulation.hpp"
#include "study/journal.hpp"
#include "text/log.hpp"
#include "text/output_file.hpp"

namespace vfnav::cli {
namespace {

constexpr std::array run_records{record::scenario_file,        record::log_file,
                                 record::summary_file,         record::report_file,
                                 record::inputs_file,          record::poses_file,
                                 record::chassis_traffic_file, record::pose_traffic_file,
                                 record::track_file,           record::map_file,
                                 record::map_image_file};

std::string short_result(const metrics::Summary& summary, const scenario::Mission& mission) {
  const metrics::Metrics& metrics = summary.metrics;
  control::PoseError worst = summary.final_error;
  for (const metrics::WaypointResult& reached : summary.waypoints) {
    worst = {std::max(worst.position, reached.error.position),
             std::max(worst.heading, reached.error.heading)};
  }
  const bool touched = metrics.saturation_time > 0 || metrics.guard_time > 0;
  return fmt::format(
      "{}: {} of {} waypoints in {:.2f} s\n"
      "  {:<12} {:.4f} m, {:.3f}°{}\n"
      "  path         {:.2f} m{}\n"
      "  limits       {}\n{}",
      name_of(summary.outcome), summary.waypoints.size(), mission.legs(), metrics.time,
      mission.legs() > 1 ? "worst error" : "error", worst.position, worst.heading / degree,
      summary.errors_are_estimates ? " (estimated)" : "", metrics.path_length,
      mission.path ? ""
                   : fmt::format(" (the shortest possible is {:.2f} m)", metrics.shortest_length),
      touched ? fmt::format("saturated for {:.2f} s; the guard stepped in for {:.2f} s",
                            metrics.saturation_time, metrics.guard_time)
              : "never touched",
      summary.stop_confirmed
          ? fmt::format("  stop         {}confirmed\n", *summary.stop_confirmed ? "" : "NOT ")
          : "");
}

std::string clearance_line(const metrics::Summary& summary, const scenario::Scenario& scenario) {
  if (!summary.min_clearance) return {};
  return fmt::format("  clearance    {:.3f} m at the least ({:g} m is needed)\n",
                     *summary.min_clearance, scenario.clearance.value_or(0));
}

int run_scenario(RunOptions options) {
  if (!options.mode.empty()) options.assignments.push_back("mode=" + options.mode);
  const plugins::Registry registry = load_plugins();
  const scenario::Scenario loaded = load_scenario(options.scenario, registry, options.assignments);
  if (options.arm && loaded.mode != "hardware") {
    throw InputError({"--arm"},
                     "this run is a simulation; add --mode hardware to drive the vehicle");
  }
  return run_and_record(loaded, options);
}

}  // namespace

int run_and_record(const scenario::Scenario& loaded, const RunOptions& options) {
  refuse_to_mix(options.out, study::trials_file, "a study");
  process::catch_signals();
  const std::filesystem::path folder =
      record::prepare_folder({options.scenario, options.out, options.overwrite}, run_records);
  record::write_scenario(loaded, folder);
  const hardware::Result result = loaded.mode == "hardware"
                                      ? hardware::run_hardware(loaded, folder, options.arm)
                                      : hardware::Result{run::run_simulation(loaded, folder)};
  const metrics::Summary& summary = result.summary;
  const std::string json = record::to_json(summary);
  text::write_file(folder / record::summary_file, json);
  if (!summary.reason.empty())
    (summary.outcome == Outcome::fault ? log::error : log::warning)(summary.reason);
  record::write_track(folder, loaded);
  if (result.can_be_drawn) report::write_run_report(folder, loaded);

  print(options.json
            ? json
            : (result.findings.empty() ? short_result(summary, loaded.mission) : result.findings) +
                  clearance_line(summary, loaded) +
                  fmt::format(
                      "  {:<12} {}\n", result.can_be_drawn ? "report" : "records",
                      (result.can_be_drawn ? folder / record::report_file : folder).string()));
  return exit_status(summary.outcome);
}

Command add_run_command(CLI::App& app) {
  const auto options = std::make_shared<RunOptions>();
  CLI::App* command = app.add_subcommand("run", "Run a scenario, and keep its records");
  command->add_option("SCENARIO", options->scenario, "A YAML file")->required();
  command->add_option("--mode", options->mode, "In place of the scenario's mode")
      ->check(CLI::IsMember({"sim", "hardware"}));
  command->add_flag("--arm", options->arm, "Let the hardware move; without it, a dry run");
  add_set_option(*command, options->assignments);
  command
      ->add_option("--out", options->out, "Folder for the records; by default a new one in ./runs")
      ->type_name("DIR");
  command->add_flag("--overwrite", options->overwrite, "Replace the records in --out");
  command->add_flag("--json", options->json, "Print summary.json, and nothing else");
  return {command, [options] { return run_scenario(*options); }};
}

}  // namespace vfnav::cli
