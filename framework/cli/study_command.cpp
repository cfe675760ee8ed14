#include <fmt/core.h>

#include <mutex>

#include "command.hpp"
#include "process/signals.hpp"
#include "progress_bar.hpp"
#include "ranks.hpp"
#include "record/folder.hpp"
#include "report/study_obstacles.hpp"
#include "report/study_report.hpp"
#include "study/folder.hpp"
#include "study/results.hpp"
#include "study/runner.hpp"
#include "text/log.hpp"
#include "text/suggest.hpp"

namespace vfnav::cli {
namespace {

struct StudyOptions {
  std::string file;
  std::string out;
  std::vector<std::string> assignments;
  int threads = 0;
  bool overwrite = false;
  bool resume = false;
  bool json = false;
  std::int64_t replay = -1;
  std::string variant;
  std::int64_t point = -1;
};

study::Run chosen_run(const study::Study& loaded, const StudyOptions& options) {
  if (options.replay >= loaded.trials) {
    throw InputError({"--replay"}, fmt::format("the trials are numbered from 0 to {}; choose one",
                                               loaded.trials - 1));
  }
  std::vector<std::string_view> names;
  names.reserve(loaded.variants.size());
  for (const config::Node& variant : loaded.variants) names.emplace_back(variant.key);
  const std::size_t variant = options.variant.empty() && names.size() == 1
                                  ? 0
                                  : std::ranges::find(names, options.variant) - names.begin();
  if (variant == names.size()) {
    throw InputError({"--variant"},
                     "name the variant to replay; " + text::suggest(options.variant, names));
  }
  const std::size_t point = options.point < 0 && loaded.points == 1 ? 0 : options.point;
  if (point >= loaded.points) {
    throw InputError({"--point"}, fmt::format("choose a point of the sweep from 0 to {}, as in the "
                                              "column 'point' of trials.csv",
                                              loaded.points - 1));
  }
  return {variant, point, options.replay};
}

int replay_trial(const StudyOptions& options) {
  const process::CrashReporter reporter;
  const plugins::Registry registry = load_plugins();
  const auto loaded = study::load_file(options.file, registry, options.assignments);
  const study::Run run = chosen_run(loaded, options);
  const process::CrashNote note = study::crash_note(loaded, run);
  const scenario::Scenario trial = study::load_trial(loaded, run, registry);
  for (const std::string& warning : trial.warnings) log::warning(warning);
  return run_and_record(trial, {.scenario = options.file,
                                .out = options.out,
                                .overwrite = options.overwrite,
                                .json = options.json});
}

/// Does this rank's share of the runs that are not `finished`.
void run_share(const study::Study& loaded, const plugins::Registry& registry, int threads,
               Ranks& ranks, const std::vector<bool>& finished, const Ranks::Receiver& keep) {
  study::run_trials(
      loaded, registry, threads,
      [&](std::size_t index) { return !finished[index] && ranks.takes(loaded.run(index)); },
      [&](const study::TrialRows& rows) {
        keep(rows);
        if (ranks.keeps_records()) ranks.receive(keep);
      });
  ranks.finish(loaded, keep);
}

void conclude(const study::Study& loaded, study::Journal& journal,
              const std::filesystem::path& folder, bool as_json) {
  const study::Results results = study::sum_up(loaded, journal);
  const std::string json = study::to_json(loaded, results);
  text::write_file(folder / record::summary_file, json);
  report::write_study_report(folder);
  if (results.finished_runs < loaded.runs()) {
    log::warning(fmt::format("{} after {} of {} runs; to continue, add --out {} --resume",
                             process::interruption_reason(), results.finished_runs, loaded.runs(),
                             folder.string()));
  }
  print(as_json ? json
                : fmt::format("{}\nrecords  {}\nreport   {}\n", study::to_table(loaded, results),
                              folder.string(), (folder / record::report_file).string()));
}

int run_study(const StudyOptions& options) {
  Ranks ranks;
  const process::CrashReporter reporter;
  const plugins::Registry registry = load_plugins();
  const auto loaded = study::load_file(options.file, registry, options.assignments);
  process::catch_signals();
  if (!ranks.keeps_records()) {
    std::vector<bool> finished;
    ranks.agree(loaded, finished);
    run_share(loaded, registry, options.threads, ranks, finished, Ranks::send);
    return success;
  }

  for (const std::string& warning : loaded.warnings) log::warning(warning);
  const std::filesystem::path folder =
      study::prepare_folder({options.file, options.out, options.overwrite}, options.resume);
  study::Journal journal(loaded, folder);
  report::record_obstacles(loaded, registry, folder);
  std::vector<bool> finished = journal.finished();
  ranks.agree(loaded, finished);
  journal.add_ranks(ranks.loaded_by_others());
  {
    std::mutex keeping;
    const process::CrashNote note({.save = [&](const process::Crash& /*crash*/) {
      keeping.lock();  // for good: the other threads add nothing more
      conclude(loaded, journal, folder, options.json);
    }});
    ProgressBar progress(std::ranges::count(finished, true), loaded.runs());
    run_share(loaded, registry, options.threads, ranks, finished,
              [&](const study::TrialRows& rows) {
                const std::lock_guard lock(keeping);
                journal.add(rows);
                progress.count(rows.arrived);
              });
  }
  journal.add_ranks(ranks.loaded_by_others());
  conclude(loaded, journal, folder, options.json);
  return success;
}

}  // namespace

Command add_study_command(CLI::App& app) {
  const auto options = std::make_shared<StudyOptions>();
  CLI::App* command =
      app.add_subcommand("study", "Compare variants of a scenario over many trials");
  command->add_option("STUDY", options->file, "The study's YAML file")->required();
  command
      ->add_option("--threads", options->threads,
                   "The number of threads. By default there is one for each core")
      ->check(CLI::Range(1, 256));
  add_set_option(*command, options->assignments);
  auto* out = command->add_option(
      "--out", options->out, "The folder for the records. By default it is a new folder in ./runs");
  out->type_name("DIR");
  auto* overwrite = command->add_flag("--overwrite", options->overwrite,
                                      "Replace any records that are already in the --out folder");
  auto* resume = command->add_flag(
      "--resume", options->resume,
      "Continue a study: do only the runs that are missing from the --out folder");
  resume->needs(out)->excludes(overwrite);
  command->add_flag("--json", options->json, "Print only the contents of summary.json");
  const auto counted_from_zero = CLI::Range(std::int64_t{0}, study::max_runs).description("");
  auto* replay =
      command->add_option("--replay", options->replay, "Repeat one trial as an ordinary run");
  replay->type_name("TRIAL")->check(counted_from_zero)->excludes(resume);
  command->add_option("--variant", options->variant, "The variant to replay")->needs(replay);
  command
      ->add_option("--point", options->point,
                   "The sweep point to replay, as numbered in trials.csv")
      ->check(counted_from_zero)
      ->needs(replay);
  return {command,
          [options] { return options->replay < 0 ? run_study(*options) : replay_trial(*options); }};
}

}  // namespace vfnav::cli
