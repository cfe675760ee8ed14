#include <fmt/core.h>

#include "config/overrides.hpp"
#include "config/yaml.hpp"
#include "quiet.hpp"
#include "suite.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"
#include "timing.hpp"

namespace vfnav::bench {
namespace {

bool any_failed = false;

std::vector<void (*)(const Inputs&)>& suites() {
  static std::vector<void (*)(const Inputs&)> all;
  return all;
}

/// Google Benchmark owns each benchmark that is registered with it.
class Guarded final : public benchmark::internal::Benchmark {
 public:
  Guarded(const std::string& name, std::function<void(benchmark::State&)> body)
      : Benchmark(name.c_str()), body_(std::move(body)) {}

  void Run(benchmark::State& state) override {
    try {
      body_(state);
    } catch (...) {
      any_failed = true;
      state.SkipWithError(text::current_failure().c_str());
    }
  }

 private:
  std::function<void(benchmark::State&)> body_;
};

void print_usage() {
  fmt::print(
      "Measures the CPU time of every plugin that it finds, of the whole control tick, of the\n"
      "codecs and of the hardware loop. If you give scenarios and no filter, it measures only\n"
      "their field, law, step and tick.\n\n"
      "Usage: vfnav-bench [SCENARIO...] [OPTIONS]\n\n"
      "It accepts all of Google Benchmark's options. These are the most useful:\n"
      "  --benchmark_list_tests           List the benchmarks without running them\n"
      "  --benchmark_filter=REGEX         Run only the benchmarks whose name matches\n"
      "  --benchmark_min_time=SECONDS     Run each one for at least this long (default 0.1)\n"
      "  --benchmark_repetitions=N        Repeat each one, and report statistics\n"
      "  --benchmark_enable_random_interleaving\n"
      "                                   Run the repetitions in random order\n"
      "  --benchmark_format=console|json  Choose the format of the output\n"
      "  --benchmark_out=FILE             Also write the results to this file, as JSON\n");
}

/// `vfnav new` writes NAME/scenario.yaml, where only the folder tells one plugin from another.
std::string scenario_name(const std::filesystem::path& file) {
  const auto folder = std::filesystem::absolute(file).lexically_normal().parent_path().filename();
  return file.stem() == "scenario" && !folder.empty() ? folder : file.stem();
}

Inputs read_inputs(const std::vector<std::string>& files) {
  Inputs inputs{plugins::Registry(), {}};
  for (const std::string& problem : inputs.registry.problems()) log::warning(problem);
  for (const std::string& file : files) {
    if (file.starts_with('-')) {
      throw InputError({}, fmt::format("unknown flag {}; see --help", in_quotes(file)));
    }
    inputs.scenarios.push_back({scenario_name(file), scenario::load_file(file, inputs.registry)});
  }
  return inputs;
}

int run_benchmarks(int argc, char** argv) {
  // Defaults go first, so that the user's own flags win.
  std::string table = "--benchmark_counters_tabular=true";
  std::string brief = "--benchmark_min_time=0.1";
  std::vector<char*> words(argv, argv + argc);
  words.insert(words.begin() + 1, {table.data(), brief.data()});
  int count = static_cast<int>(words.size());
  words.push_back(nullptr);
  if (std::ranges::count(argv + 1, argv + argc, std::string_view("--help")) > 0) {
    print_usage();
    return 0;
  }
  benchmark::Initialize(&count, words.data());

  const Inputs inputs = read_inputs({words.begin() + 1, words.begin() + count});
  add("timer",
      [](benchmark::State& state) { measure(state, 1, [](std::size_t index) { return index; }); });
  for (const auto add_benchmarks : suites()) add_benchmarks(inputs);

  std::string filter = benchmark::GetBenchmarkFilter();
  if (!inputs.scenarios.empty() && (filter.empty() || filter == ".")) {
    filter = "^timer$|^step/inlined$|^scenario/";
  }
#ifndef __OPTIMIZE__
  log::warning("vfnav-bench was compiled without optimisation, so its times are too long");
#endif
  const DebugWarningFilter without_debug_warning;
  const std::size_t matched = benchmark::RunSpecifiedBenchmarks(filter);
  benchmark::ClearRegisteredBenchmarks();
  benchmark::Shutdown();
  if (matched == 0) return 2;
  return any_failed ? 1 : 0;
}

}  // namespace

Suite::Suite(void (*add_benchmarks)(const Inputs&)) { suites().push_back(add_benchmarks); }

benchmark::internal::Benchmark* add(const std::string& name,
                                    std::function<void(benchmark::State&)> body) {
  return benchmark::internal::RegisterBenchmarkInternal(new Guarded(name, std::move(body)));
}

scenario::Scenario load_text(const Inputs& inputs, const std::string& yaml,
                             const std::vector<std::string>& assignments) {
  config::Node root = config::parse_yaml(yaml, "the benchmark's scenario");
  config::apply_assignments(root, assignments);
  return scenario::load(root, inputs.registry);
}

}  // namespace vfnav::bench

int main(int argc, char** argv) {
  try {
    return vfnav::bench::run_benchmarks(argc, argv);
  } catch (const vfnav::InputError& error) {
    vfnav::log::error(error.what());
    return 2;
  } catch (...) {
    vfnav::log::error(vfnav::text::current_failure());
    return 3;
  }
}
