#include <fmt/core.h>

#include "config/overrides.hpp"
#include "config/yaml.hpp"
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
      "Times every plugin that it finds, the whole tick, the codecs and the hardware loop.\n"
      "Given scenarios, it times their field, law, step and tick, unless a filter is set.\n\n"
      "vfnav-bench [SCENARIO...] [Google Benchmark's flags, such as]\n"
      "  --benchmark_list_tests\n"
      "  --benchmark_filter=REGEX\n"
      "  --benchmark_min_time=SECONDS\n"
      "  --benchmark_repetitions=N --benchmark_enable_random_interleaving\n"
      "  --benchmark_format=console|json\n"
      "  --benchmark_out=FILE\n");
}

Inputs read_inputs(const std::vector<std::string>& files) {
  Inputs inputs{plugins::Registry(), {}};
  for (const std::string& problem : inputs.registry.problems()) log::warning(problem);
  for (const std::string& file : files) {
    if (file.starts_with('-')) {
      throw InputError({}, fmt::format("unknown flag {}; see --help", in_quotes(file)));
    }
    inputs.scenarios.push_back(
        {std::filesystem::path(file).stem(), scenario::load_file(file, inputs.registry)});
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
