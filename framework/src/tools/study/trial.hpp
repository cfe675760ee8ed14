// One run of a study: its scenario, and the rows that it leaves.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "metrics/summary.hpp"
#include "process/crash_report.hpp"
#include "study/study.hpp"

namespace vfnav::study {

/// Each variant's paths are sketched for this many trials, at the sweep's first point.
inline constexpr std::int64_t sketched_trials = 100;
inline constexpr std::size_t sketched_variants = 50;

/// A number that runs are scored by: the metrics, then how it ended, then the metrics that only
/// some runs have.
struct Measure {
  std::string_view name;
  std::string_view symbol;
  std::string_view unit;
  bool optional = false;
};
const std::vector<Measure>& measures();
std::size_t measure_index(std::string_view name);

/// The lines of one run, for trials.csv and paths.csv.
struct TrialRows {
  std::string trial{};
  std::string path{};  ///< empty unless the run is sketched
  bool arrived = false;
};

/// variant, trial, [point, the swept keys,] the sampled keys, seed, outcome, the measures, reason
std::string trials_header(const Study& study);
inline constexpr std::string_view paths_header = "variant,trial,outcome,goal,points\n";

/// Names `run` in the report of a crash. `study` must outlive it.
process::CrashNote crash_note(const Study& study, const Run& run);

/// The scenario of `run`: the base, then the variant, the sweep and the samples. Throws InputError.
scenario::Scenario load_trial(const Study& study, const Run& run,
                              const plugins::Registry& registry);

/// A run whose scenario is refused counts as a fault. Gives nothing if a signal or `must_stop` cuts
/// it short.
std::optional<TrialRows> run_trial(const Study& study, const Run& run,
                                   const plugins::Registry& registry,
                                   const std::function<bool()>& must_stop = {});

}  // namespace vfnav::study
