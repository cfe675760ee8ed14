// Every field, law, pair and whole tick. step/NAME and tick/NAME are a field with its usual law;
// the other pairs are FIELD+LAW.
#include <fmt/core.h>

#include "check/subject.hpp"
#include "inlined.hpp"
#include "suite.hpp"
#include "timing.hpp"
#include "workload.hpp"

namespace vfnav::bench {
namespace {

constexpr std::string_view paper_field = "ft_c2vf";
constexpr std::string_view paper_law = "saturation_free";

/// Made when a benchmark first needs it.
class LazyWorkload {
 public:
  explicit LazyWorkload(scenario::Scenario scenario) : scenario_(std::move(scenario)) {}

  const Workload& get() {
    if (!workload_) workload_.emplace(scenario_);
    return *workload_;
  }

 private:
  scenario::Scenario scenario_;
  std::optional<Workload> workload_;
};

using Shared = std::shared_ptr<LazyWorkload>;

Command ask(Law& law, const Case& item, const State& state, const FieldSample& sample) {
  return law.command({.state = state,
                      .field = sample,
                      .goal = item.leg->goal,
                      .limits = item.leg->limits,
                      .time_under_way = 10,
                      .previous = {state.speed, state.curvature},
                      .source = item.field});
}

/// From a pose to a command, the heading's sine and cosine included.
Command step(Law& law, const Case& item) {
  State state = item.state;
  state.forward = unit_vector(state.pose.heading);
  return ask(law, item, state, item.field->sample(state.pose.position, item.progress));
}

std::shared_ptr<Law> law_of(const Workload& workload) {
  return workload.scenario().make_law(*workload.cases().front().field);
}

void time_field(benchmark::State& state, const Workload& workload, const Peer& peer) {
  const std::vector<Case>& cases = workload.cases();
  measure(
      state, cases.size(),
      [&](std::size_t index) {
        return cases[index].field->sample(cases[index].state.pose.position, cases[index].progress);
      },
      peer);
}

void time_law(benchmark::State& state, const Workload& workload, const Peer& peer) {
  const std::vector<Case>& cases = workload.cases();
  const auto law = law_of(workload);
  measure(
      state, cases.size(),
      [&](std::size_t index) {
        return ask(*law, cases[index], cases[index].state, cases[index].sample);
      },
      peer);
}

void time_step(benchmark::State& state, const Workload& workload, const Peer& peer) {
  const std::vector<Case>& cases = workload.cases();
  const auto law = law_of(workload);
  measure(
      state, cases.size(), [&](std::size_t index) { return step(*law, cases[index]); }, peer);
}

void time_tick(benchmark::State& state, const Workload& workload, const Peer& peer) {
  Replay replay(workload);
  measure_batches(
      state, [&] { return replay.next_batch(); },
      [&](std::size_t /*index*/) { return replay.tick().command; }, peer);
}

void time_inlined(benchmark::State& state, const Workload& workload, const Peer& peer) {
  const std::vector<Case>& cases = workload.cases();
  Inlined inlined;
  benchmark::DoNotOptimize(inlined);  // its parameters are a user's, not constants
  const auto law = law_of(workload);
  for (const Case& item : cases) {
    const Command ours = step(*law, item);
    const Command peers = inlined.step(item.state.pose);
    if (!(std::abs(ours.speed - peers.speed) + std::abs(ours.curvature - peers.curvature) < 1e-9)) {
      throw std::runtime_error("the inlined formulas and the plugins disagree");
    }
  }
  measure(
      state, cases.size(), [&](std::size_t index) { return inlined.step(cases[index].state.pose); },
      peer);
}

/// The inlined formulas on the paper's cases, whatever the row that is set against them.
Peer inlined_peer(const Shared& papers) {
  return [papers](std::size_t calls) {
    const std::vector<Case>& cases = papers->get().cases();
    Inlined inlined;
    benchmark::DoNotOptimize(inlined);
    const auto began = Clock::now();
    for (std::size_t index = 0; calls > 0; --calls) {
      if (index == cases.size()) index = 0;
      benchmark::DoNotOptimize(inlined.step(cases[index++].state.pose));
    }
    return Clock::now() - began;
  };
}

using Timing = void (*)(benchmark::State&, const Workload&, const Peer&);

void add_timing(const std::string& name, Timing time, const Shared& workload, const Peer& peer,
                const std::string& label = {}) {
  add(name, [=](benchmark::State& state) {
    state.SetLabel(label);
    time(state, workload->get(), peer);
  });
}

struct Pair {
  std::string_view field;
  std::string_view law;
  Shared workload;
};

/// Those that load with their defaults; a law may refuse a field.
std::vector<Pair> usable_pairs(const Inputs& inputs) {
  std::vector<Pair> pairs;
  for (const std::string_view field : inputs.registry.names(Field::kind)) {
    for (const std::string_view law : inputs.registry.names(Law::kind)) {
      try {
        const auto loaded =
            scenario::load_file(check::reference_file(), inputs.registry,
                                {fmt::format("field={}", field), fmt::format("law={}", law)});
        pairs.push_back({field, law, std::make_shared<LazyWorkload>(loaded)});
      } catch (const InputError&) {
        continue;
      }
    }
  }
  return pairs;
}

/// Of the pairs with plugin `name` as their `part`: its namesake, else the paper's, else the first.
const Pair* usual_pair(const std::vector<Pair>& pairs, std::string_view Pair::*part,
                       std::string_view name) {
  const auto rank = [&](const Pair& pair) {
    const bool papers = part == &Pair::field ? pair.law == paper_law : pair.field == paper_field;
    return pair.field == pair.law ? 2 : static_cast<int>(papers);
  };
  const Pair* best = nullptr;
  for (const Pair& pair : pairs) {
    if (pair.*part == name && (best == nullptr || rank(pair) > rank(*best))) best = &pair;
  }
  return best;
}

void add_alone(const Inputs& inputs, const std::vector<Pair>& pairs, std::string_view kind,
               const Peer& peer) {
  const bool field = kind == Field::kind;
  for (const std::string_view name : inputs.registry.names(kind)) {
    const std::string title = fmt::format("{}/{}", kind, name);
    if (const Pair* pair = usual_pair(pairs, field ? &Pair::field : &Pair::law, name)) {
      add_timing(title, field ? time_field : time_law, pair->workload, peer);
    } else {
      add(title, [](benchmark::State& state) {
        state.SkipWithError("it does not load with its defaults; give a scenario that uses it");
      });
    }
  }
}

/// Each row's label names the plugins that it times.
void add_scenario(const NamedScenario& given, const Peer& peer) {
  const auto workload = std::make_shared<LazyWorkload>(given.scenario);
  const std::string field = given.scenario.field.entry().full_name();
  const std::string law = given.scenario.law.entry().full_name();
  const std::string vehicle = given.scenario.vehicle_choice.entry().full_name();
  const std::string row = "scenario/" + given.name;
  add_timing(row + "/field", time_field, workload, peer, field);
  add_timing(row + "/law", time_law, workload, peer, law);
  add_timing(row + "/step", time_step, workload, peer, fmt::format("{} {}", field, law));
  add_timing(row + "/tick", time_tick, workload, peer,
             fmt::format("{} {} {}", field, law, vehicle));
}

void add_control_benchmarks(const Inputs& inputs) {
  const std::vector<Pair> pairs = usable_pairs(inputs);
  const Pair* papers = usual_pair(pairs, &Pair::field, paper_field);
  const Peer peer = papers != nullptr ? inlined_peer(papers->workload) : Peer();
  add_alone(inputs, pairs, Field::kind, peer);
  add_alone(inputs, pairs, Law::kind, peer);
  if (papers != nullptr) {
    add_timing("step/inlined", time_inlined, papers->workload, peer);
  }
  for (const bool whole : {false, true}) {
    for (const Pair& pair : pairs) {
      std::string name = fmt::format("{}/{}", whole ? "tick" : "step", pair.field);
      if (&pair != usual_pair(pairs, &Pair::field, pair.field))
        name += fmt::format("+{}", pair.law);
      add_timing(name, whole ? time_tick : time_step, pair.workload, peer);
    }
  }
  for (const NamedScenario& given : inputs.scenarios) add_scenario(given, peer);
}

const Suite control_suite(add_control_benchmarks);

}  // namespace
}  // namespace vfnav::bench
