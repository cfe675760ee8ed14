// A study's runs, summed up for each variant at each point of the sweep.
#pragma once

#include <map>

#include "study/journal.hpp"
#include "study/statistics.hpp"

namespace vfnav::study {

struct Group {
  std::size_t variant = 0;
  std::size_t point = 0;
  std::size_t trials = 0;  ///< that finished
  std::map<Outcome, std::size_t> outcomes{};
  std::size_t first_approach = 0;  ///< arrived with no second try at any waypoint
  std::size_t false_arrivals = 0;  ///< trials in which a waypoint only seemed reached
  std::size_t touched_limit = 0;   ///< of all the trials: saturated, or corrected by the guard
  std::vector<TrialResult> first_failures{};
  /// Of the successes, by the index of each measure that any of them has.
  std::map<std::size_t, Statistics> statistics{};

  /// The trials whose mission has a duration, and that lasted for it.
  std::size_t completed() const {
    return outcomes.contains(Outcome::completed) ? outcomes.at(Outcome::completed) : 0;
  }

  /// The trials that arrived or completed.
  std::size_t successes() const {
    std::size_t count = 0;
    for (const auto& [outcome, trials_with_it] : outcomes)
      count += is_success(outcome) ? trials_with_it : 0;
    return count;
  }
};

struct Results {
  std::vector<Group> groups{};  ///< by variant, then point
  std::size_t finished_runs = 0;
  record::Provenance provenance{};
};

/// Closes the journal, and reads it through.
Results sum_up(const Study& study, Journal& journal);

/// summary.json
std::string to_json(const Study& study, const Results& results);

/// For the terminal.
std::string to_table(const Study& study, const Results& results);

}  // namespace vfnav::study
