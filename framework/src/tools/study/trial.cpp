#include "study/trial.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/overrides.hpp"
#include "process/signals.hpp"
#include "sim/simulation.hpp"
#include "study/setting.hpp"
#include "study/sketch.hpp"
#include "text/csv.hpp"
#include "text/failure.hpp"
#include "text/input_files.hpp"

namespace vfnav::study {
namespace {

/// New columns follow all the older ones, so that an older study can be resumed.
constexpr std::string_view before_false_arrival = "direction_changes";

/// The keys with a column each. The noise's seed is the last, unless the study varies it itself.
std::vector<std::string> varied_keys(const Study& study) {
  std::vector<std::string> keys;
  for (const config::Node& axis : study.sweep) keys.push_back(axis.key);
  for (const std::string& key : study.sampled_keys()) keys.push_back(key);
  if (std::ranges::count(keys, "seed") == 0) keys.emplace_back("seed");
  return keys;
}

/// Fills in the cell of each of `varied_keys` as its value is set, so that a refused trial still
/// shows what it was given.
scenario::Scenario compose(const Study& study, const Run& run, const plugins::Registry& registry,
                           std::vector<std::string>& cells) {
  const text::InputFiles::Scope reading(study.inputs);
  config::Node document = study.base;
  const std::vector<std::string> columns = varied_keys(study);
  cells.resize(columns.size());
  bool seeded = false;
  const auto set = [&](const std::string& key, const config::Node& value) {
    cells[std::ranges::find(columns, key) - columns.begin()] =
        text::csv_cell(setting_text(key, value));
    config::apply_override(document, key, value);
    seeded = seeded || key == "seed";
  };
  for (const config::Node& change : study.variants[run.variant].children) {
    if (change.key != "sample") config::apply_override(document, change.key, change);
  }
  for (std::size_t axis = 0; axis < study.sweep.size(); ++axis) {
    set(study.sweep[axis].key, study.swept(axis, run.point));
  }
  for (const auto* samplers : {&study.samplers, &study.variant_samplers[run.variant]}) {
    for (const Sampler& sampler : *samplers) {
      Stream random(study.seed, run.trial, sampler.keys.front());
      auto values = sampler.draw({run.trial, random, document});
      for (std::size_t index = 0; index < values.size(); ++index) {
        values[index].key_where = sampler.where;
        set(sampler.keys[index], values[index]);
      }
    }
  }
  if (!seeded) {
    // 48 bits, so that a spreadsheet keeps every digit.
    const std::uint64_t seed = Stream(study.seed, run.trial, "seed").bits() >> 16U;
    set("seed", config::Node::scalar(std::to_string(seed)));
  }
  config::apply_override(document, "mode", config::Node::scalar("sim"));
  return scenario::load(document, registry);
}

/// A cell for each of `measures`.
std::string score_cells(const metrics::Summary& summary, int approaches) {
  const auto& [position, heading] = summary.final_error;
  const bool has_goal = !std::isnan(position);
  std::string cells;
  for (const auto& metric : metrics::metric_table) {
    const bool applies = has_goal || metric.member != &metrics::Metrics::shortest_length;
    cells += applies ? fmt::format("{},", summary.metrics.*metric.member) : ",";
  }
  for (const auto& reached : summary.waypoints)
    approaches = std::max(approaches, reached.approaches);
  cells += has_goal ? fmt::format("{},{},{}", position, heading, approaches) : ",,";
  for (const auto& metric : metrics::optional_metric_table) {
    const std::optional<double>& value = summary.*metric.member;
    cells += value ? fmt::format(",{}", *value) : ",";
    if (metric.name == before_false_arrival) cells += summary.false_arrival ? ",1" : ",0";
  }
  return cells;
}

/// False if it is cut short.
bool drive_to_the_end(sim::Simulation& simulation, Sketch* sketch,
                      const std::function<bool()>& must_stop) {
  constexpr unsigned ticks_between_checks = 1024;
  const process::CrashNote note(
      {.describe = [&](process::Crash& crash) { simulation.blame(crash); }});
  for (unsigned tick = 1;; ++tick) {
    const bool over = simulation.step().outcome.has_value();
    if (sketch != nullptr) sketch->add(simulation.truth().pose.position);
    if (over) return true;
    if (tick % ticks_between_checks != 0) continue;
    if (process::caught_signal() != 0 || (must_stop && must_stop())) return false;
  }
}

/// The cells `goal` and `points`, each a list of numbers with spaces between.
std::string path_cells(const Sketch& sketch, const scenario::Mission& mission) {
  const Pose& goal = mission.waypoints.back().pose;
  std::string cells = mission.has_goal() ? fmt::format("{:.3f} {:.3f} {:.4f},", goal.position.x,
                                                       goal.position.y, goal.heading)
                                         : ",";
  for (const Vec2 point : sketch.points()) cells += fmt::format("{:.3f} {:.3f} ", point.x, point.y);
  cells.pop_back();
  return cells;
}

}  // namespace

const std::vector<Measure>& measures() {
  static const std::vector<Measure> all = [] {
    std::vector<Measure> list;
    list.reserve(metrics::metric_table.size());
    for (const auto& metric : metrics::metric_table) {
      list.push_back({metric.name, metric.symbol, metric.unit});
    }
    list.insert(
        list.end(),
        {{"position_error", "e_p", "m"}, {"heading_error", "e_θ", "rad"}, {"approaches", "n", ""}});
    for (const auto& metric : metrics::optional_metric_table) {
      list.push_back({metric.name, metric.symbol, metric.unit, true});
      if (metric.name == before_false_arrival) list.push_back({"false_arrival", "false", "", true});
    }
    return list;
  }();
  return all;
}

std::size_t measure_index(std::string_view name) {
  return std::ranges::find(measures(), name, &Measure::name) - measures().begin();
}

std::string trials_header(const Study& study) {
  std::string header = study.sweep.empty() ? "variant,trial" : "variant,trial,point";
  for (const std::string& key : varied_keys(study)) header += ',' + text::csv_cell(key);
  header += ",outcome";
  for (const Measure& measure : measures()) header += fmt::format(",{}", measure.name);
  return header + ",reason\n";
}

process::CrashNote crash_note(const Study& study, const Run& run) {
  return process::CrashNote({.describe = [&study, run](process::Crash& crash) {
    crash.trial = fmt::format("trial {} of variant {}{}", run.trial,
                              in_quotes(study.variants[run.variant].key),
                              study.sweep.empty() ? "" : fmt::format(" at point {}", run.point));
  }});
}

scenario::Scenario load_trial(const Study& study, const Run& run,
                              const plugins::Registry& registry) {
  const process::CrashNote note = crash_note(study, run);
  std::vector<std::string> cells;
  return compose(study, run, registry, cells);
}

std::optional<TrialRows> run_trial(const Study& study, const Run& run,
                                   const plugins::Registry& registry,
                                   const std::function<bool()>& must_stop) {
  const std::string name =
      fmt::format("{},{}", text::csv_cell(study.variants[run.variant].key), run.trial);
  const process::CrashNote note = crash_note(study, run);
  TrialRows rows;
  std::vector<std::string> cells;
  std::string result;
  try {
    const scenario::Scenario scenario = compose(study, run, registry, cells);
    const bool sketched =
        run.trial < sketched_trials && run.point == 0 && run.variant < sketched_variants;
    Sketch sketch(0.2 / scenario.limits.max_curvature);
    sim::Simulation simulation(scenario);
    if (!drive_to_the_end(simulation, sketched ? &sketch : nullptr, must_stop)) return std::nullopt;
    const metrics::Summary summary = simulation.summary();
    rows.arrived = is_success(summary.outcome);
    result = fmt::format("{},{},{}", name_of(summary.outcome),
                         score_cells(summary, simulation.controller().approaches()),
                         text::csv_cell(summary.reason));
    if (sketched) {
      rows.path = fmt::format("{},{},{}\n", name, name_of(summary.outcome),
                              path_cells(sketch, scenario.mission));
    }
  } catch (...) {
    result = fmt::format("{},{}{}", name_of(Outcome::fault), std::string(measures().size(), ','),
                         text::csv_cell(text::current_failure()));
  }
  const std::string point = study.sweep.empty() ? "" : fmt::format(",{}", run.point);
  rows.trial = fmt::format("{}{},{},{}\n", name, point, fmt::join(cells, ","), result);
  return rows;
}

}  // namespace vfnav::study
