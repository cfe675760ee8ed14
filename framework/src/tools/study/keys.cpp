#include <algorithm>
#include <array>

#include "study/study.hpp"

namespace vfnav::study {

Parameters study_keys(Study& study) {
  return {
      {.name = "version",
       .value = &study.version,
       .range = from_to(1, format_version),
       .help = "The version of the file format"},
      {.name = "trials",
       .value = &study.trials,
       .range = from_to(1, max_runs),
       .help = "The number of trials for each variant. By default it is the number of cases, or "
               "else 100 if the study samples, or else 1"},
      {.name = "seed",
       .value = &study.seed,
       .range = not_negative,
       .help = "The random seed of the samples and of each trial's noise"},
      {.name = "cases",
       .value = &study.cases,
       .help = "A CSV file with one row for each trial. Its header names keys of the scenario"}};
}

bool is_study(const config::Node& root) {
  constexpr std::array own{"scenario", "trials", "sample", "cases", "variants", "sweep"};
  return std::ranges::any_of(own, [&](const char* key) { return root.find(key) != nullptr; });
}

const config::Node& Study::swept(std::size_t axis, std::size_t point) const {
  for (std::size_t later = axis + 1; later < sweep.size(); ++later) {
    point /= sweep[later].children.size();
  }
  return sweep[axis].children[point % sweep[axis].children.size()];
}

std::vector<std::string> Study::sampled_keys() const {
  std::vector<std::string> keys;
  for (const Sampler& sampler : samplers) {
    keys.insert(keys.end(), sampler.keys.begin(), sampler.keys.end());
  }
  for (const std::vector<Sampler>& own : variant_samplers) {
    for (const Sampler& sampler : own) {
      for (const std::string& key : sampler.keys) {
        if (std::ranges::count(keys, key) == 0) keys.push_back(key);
      }
    }
  }
  return keys;
}

}  // namespace vfnav::study
