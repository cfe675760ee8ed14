// How a file adds its benchmarks to the program: list it in CMakeLists.txt, and end it with
//
//     const Suite codec_suite([](const Inputs& inputs) { add("codec/nmea", ...); });
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

#include "scenario/scenario.hpp"

namespace vfnav::bench {

struct NamedScenario {
  std::string name;  ///< its file's without the extension, or the folder's for a scenario.yaml
  scenario::Scenario scenario;
};

/// It lasts until every benchmark has run.
struct Inputs {
  plugins::Registry registry;
  std::vector<NamedScenario> scenarios;  ///< from the command line
};

/// `add_benchmarks` is called once the plugins are loaded. It should leave slow preparation to the
/// benchmarks themselves, since a filter may pass them over.
struct Suite {
  explicit Suite(void (*add_benchmarks)(const Inputs&));
};

/// What `body` throws is shown as that benchmark's error, and the program's exit status is 1.
benchmark::internal::Benchmark* add(const std::string& name,
                                    std::function<void(benchmark::State&)> body);

/// Loads a scenario written in place, with each "KEY=VALUE" applied. Throws InputError.
scenario::Scenario load_text(const Inputs& inputs, const std::string& yaml,
                             const std::vector<std::string>& assignments = {});

}  // namespace vfnav::bench
