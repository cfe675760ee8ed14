// A study, checked: many runs of one scenario, over trials, variants and the points of a sweep.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "config/node.hpp"
#include "scenario/scenario.hpp"
#include "study/sampler.hpp"

namespace vfnav::study {

inline constexpr int format_version = 1;
inline constexpr std::int64_t max_runs = 10'000'000;
inline constexpr std::size_t max_groups = 10'000;

struct Run {
  std::size_t variant = 0;
  std::size_t point = 0;  ///< of the sweep
  std::int64_t trial = 0;
};

struct Study {
  int version = format_version;
  std::int64_t trials = 100;
  std::int64_t seed = 1;
  std::filesystem::path cases{};

  config::Node document{};               ///< the study's own, after `--set`
  config::Node base{};                   ///< the scenario's, after `--set`
  std::vector<config::Node> variants{};  ///< each under its name: a map of changes to the base
  std::vector<config::Node> sweep{};     ///< each under its key: a list of values
  std::vector<Sampler> samplers{};
  std::vector<std::vector<Sampler>> variant_samplers{};  ///< from each variant's own `sample`
  std::size_t points = 1;         ///< every combination of the sweep's values
  std::uint64_t fingerprint = 0;  ///< of all that decides a trial's result
  config::Warnings warnings{};
  /// The files and plugins that it and its trials have been made of so far.
  std::shared_ptr<text::InputFiles> inputs{};

  /// A group is one variant at one point: a row of the table.
  std::size_t groups() const { return variants.size() * points; }
  std::size_t runs() const { return groups() * trials; }

  /// Runs are numbered trial by trial, so that a study cut short has compared like with like.
  Run run(std::size_t index) const {
    return {index % groups() / points, index % points, static_cast<std::int64_t>(index / groups())};
  }
  std::size_t index(const Run& run) const {
    return run.trial * groups() + run.variant * points + run.point;
  }

  /// The value of `sweep[axis]` at `point`. The last key varies fastest.
  const config::Node& swept(std::size_t axis, std::size_t point) const;

  /// The keys of the samplers in order, then those that only some variants sample.
  std::vector<std::string> sampled_keys() const;
};

/// The keys that hold one value each. `scenario`, `sample`, `variants` and `sweep` are the others.
Parameters study_keys(Study& study);

/// Whether a document is a study rather than a scenario.
bool is_study(const config::Node& root);

/// Applies each "KEY=VALUE" first; `scenario.KEY` reaches the scenario. It loads a trial of every
/// group, so that a slip is found before any runs. Throws InputError.
Study load(config::Node root, const plugins::Registry& registry,
           const std::vector<std::string>& assignments = {});

/// Likewise from a file, which then counts among its inputs.
Study load_file(const std::filesystem::path& file, const plugins::Registry& registry,
                const std::vector<std::string>& assignments = {});

/// A document that loads to the same study from any folder, with the scenario written into it.
config::Node describe(Study study);

}  // namespace vfnav::study
