// What a study costs: beside a bare loop, on two threads, and at ten times the trials. Each
// benchmark alternates the two things that it compares, and gives their ratio.
#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <ctime>

#include "config/yaml.hpp"
#include "inlined.hpp"
#include "study/results.hpp"
#include "study/runner.hpp"
#include "suite.hpp"
#include "timing.hpp"

namespace vfnav::bench {
namespace {

constexpr double study_rate = 100;  // Hz
constexpr const char* paper_study = R"(
scenario:
  rate: 100
  vehicle: {type: unicycle, limits: {max_speed: 1, max_yaw_rate: 1, max_curvature: 1}}
  field: ft_c2vf
  law: saturation_free
  mission:
    waypoints: [{x: 0, y: 4, heading: 180 deg}]
    arrival: entry
    tolerance: {position: 0.1, heading: 0.05}
sample:
  start.x: {uniform: [-11, 11]}
  start.y: {uniform: [-10, 12]}
  start.heading: {uniform: [-180 deg, 180 deg]}
)";

study::Study study_of(const Inputs& inputs, int trials) {
  return study::load(config::parse_yaml(paper_study, "the benchmark's study"), inputs.registry,
                     {fmt::format("trials={}", trials)});
}

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct StudyCost {
  double cpu = 0;      ///< s
  double elapsed = 0;  ///< s
  double steps = 0;
  double heap = 0;  ///< bytes gained from the first trial's end to the last one's

  void operator+=(const StudyCost& more) {
    cpu += more.cpu;
    elapsed += more.elapsed;
    steps += more.steps;
    heap = more.heap;
  }
};

/// Every trial, with the records written and summed up.
StudyCost run_whole_study(const study::Study& loaded, const Inputs& inputs, int threads) {
  const auto folder =
      std::filesystem::temp_directory_path() / fmt::format("vfnav-bench-{}", getpid());
  std::filesystem::create_directory(folder);
  const auto began = Clock::now();
  StudyCost cost{.cpu = -cpu_seconds()};

  study::Journal journal(loaded, folder);
  std::int64_t done = 0;
  study::run_trials(
      loaded, inputs.registry, threads, [](std::size_t /*index*/) { return true; },
      [&](const study::TrialRows& rows) {
        journal.add(rows);
        if (++done > 1 && done < loaded.trials) return;
        const auto heap = mallinfo2();
        cost.heap = static_cast<double>(heap.uordblks + heap.hblkhd) - cost.heap;
      });
  const study::Group all = study::sum_up(loaded, journal).groups.front();

  cost.cpu += cpu_seconds();
  cost.elapsed = std::chrono::duration<double>(Clock::now() - began).count();
  cost.steps = all.statistics.at(study::measure_index("time")).mean * study_rate *
               static_cast<double>(all.successes());
  std::filesystem::remove_all(folder);
  return cost;
}

/// One trial as a researcher would write it for one paper: the formulas, the arc that a held
/// command drives, the arrival rule and the running sums. It traces no κ_ref and keeps no record.
metrics::Metrics bare_trial(const Inlined& formulas, Pose pose) {
  constexpr double period = 1 / study_rate;
  metrics::Metrics sums;
  double last_yaw_rate = 0;
  while (dot(pose.position - formulas.goal, pose.position - formulas.goal) > 0.1 * 0.1 ||
         std::abs(wrap_angle(pose.heading - pi)) > 0.05) {
    const Command command = formulas.step(pose);
    const double yaw_rate = command.speed * command.curvature;
    const double half = yaw_rate * period / 2;
    const double chord = command.speed * period * (1 - half * half / 6);
    pose = {pose.position + chord * unit_vector(pose.heading + half),
            wrap_angle(pose.heading + 2 * half)};
    sums.time += period;
    sums.path_length += command.speed * period;
    sums.control_energy += (command.speed * command.speed + yaw_rate * yaw_rate) * period;
    sums.yaw_rate_variation += std::abs(yaw_rate - last_yaw_rate);
    sums.mean_curvature += std::abs(command.curvature) * period;
    sums.max_curvature = std::max(sums.max_curvature, std::abs(command.curvature));
    last_yaw_rate = yaw_rate;
  }
  return sums;
}

void compare_with_bare_loop(benchmark::State& state, const Inputs& inputs) {
  const study::Study loaded = study_of(inputs, 500);
  std::vector<Pose> starts;
  for (std::size_t index = 0; index < loaded.runs(); ++index) {
    starts.push_back(study::load_trial(loaded, loaded.run(index), inputs.registry).start);
  }
  Inlined formulas;
  benchmark::DoNotOptimize(formulas);  // its parameters are a user's, not constants

  StudyCost whole;
  StudyCost bare;
  for ([[maybe_unused]] const auto iteration : state) {
    whole += run_whole_study(loaded, inputs, 1);
    bare.cpu -= cpu_seconds();
    for (const Pose& start : starts) {
      metrics::Metrics sums = bare_trial(formulas, start);
      benchmark::DoNotOptimize(sums);
      bare.steps += sums.time * study_rate;
    }
    bare.cpu += cpu_seconds();
  }
  if (std::abs(whole.steps / bare.steps - 1) > 0.01) {
    throw std::runtime_error("the bare loop and the study disagree");
  }
  state.counters = {{"study_ns", 1e9 * whole.cpu / whole.steps},
                    {"bare_ns", 1e9 * bare.cpu / bare.steps},
                    {"ratio", whole.cpu / whole.steps / (bare.cpu / bare.steps)}};
}

void compare_threads(benchmark::State& state, const Inputs& inputs) {
  const study::Study loaded = study_of(inputs, 1000);
  StudyCost one;
  StudyCost two;
  for ([[maybe_unused]] const auto iteration : state) {
    one += run_whole_study(loaded, inputs, 1);
    two += run_whole_study(loaded, inputs, 2);
  }
  // Well under 2 cores means that something else was running.
  state.counters = {{"ratio", one.elapsed / two.elapsed}, {"cores_used", two.cpu / two.elapsed}};
}

void compare_sizes(benchmark::State& state, const Inputs& inputs) {
  StudyCost small;
  StudyCost large;
  for ([[maybe_unused]] const auto iteration : state) {
    small += run_whole_study(study_of(inputs, 500), inputs, 1);
    large += run_whole_study(study_of(inputs, 5000), inputs, 1);
  }
  state.counters = {{"ratio", large.cpu / small.cpu}, {"heap_gain_bytes", large.heap}};
}

const Suite study_suite([](const Inputs& inputs) {
  const auto add_comparison = [&](const char* name, auto compare, int rounds) {
    add(name, [&inputs, compare](benchmark::State& state) { compare(state, inputs); })
        ->Iterations(rounds)
        ->Unit(benchmark::kMillisecond);
  };
  add_comparison("study/over_bare_loop", compare_with_bare_loop, 4);
  add_comparison("study/two_threads", compare_threads, 3);
  add_comparison("study/ten_times_the_trials", compare_sizes, 1);
});

}  // namespace
}  // namespace vfnav::bench
