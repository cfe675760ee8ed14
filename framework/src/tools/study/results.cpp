#include "study/results.hpp"

#include <utility>

namespace vfnav::study {
namespace {

void count_in(Group& group, const TrialResult& result) {
  constexpr std::size_t failures_shown = 5;
  const auto exceeds = [&](std::string_view measure, double bound) {
    return result.scores[measure_index(measure)].value_or(bound) > bound;
  };
  ++group.trials;
  ++group.outcomes[result.outcome];
  if (exceeds("saturation_time", 0) || exceeds("guard_time", 0)) ++group.touched_limit;
  if (exceeds("false_arrival", 0)) ++group.false_arrivals;
  if (is_success(result.outcome)) {
    if (!exceeds("approaches", 1)) ++group.first_approach;
  } else if (group.first_failures.size() < failures_shown) {
    group.first_failures.push_back(result);
  }
}

}  // namespace

Results sum_up(const Study& study, Journal& journal) {
  Results results;
  for (std::size_t index = 0; index < study.groups(); ++index) {
    results.groups.push_back(
        {.variant = study.run(index).variant, .point = study.run(index).point});
  }

  // The runs come group by group, so only one group's numbers are held at a time.
  Group* open = nullptr;
  std::vector<std::vector<double>> columns(measures().size());
  const std::size_t never_of_arrivals = measure_index("false_arrival");
  const auto close_group = [&] {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      if (columns[index].empty()) continue;
      open->statistics[index] = statistics_of(std::exchange(columns[index], {}));
    }
  };
  journal.close([&](const TrialResult& result) {
    Group& group = results.groups[result.run.variant * study.points + result.run.point];
    if (&group != open) close_group();
    open = &group;
    ++results.finished_runs;
    count_in(group, result);
    if (!is_success(result.outcome)) return;
    for (std::size_t index = 0; index < result.scores.size(); ++index) {
      if (index == never_of_arrivals) continue;
      if (const auto& score = result.scores[index]) columns[index].push_back(*score);
    }
  });
  close_group();
  results.provenance = journal.provenance();
  return results;
}

}  // namespace vfnav::study
