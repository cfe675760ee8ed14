// A study's records. Each run is appended the moment that it ends, so none is lost to a kill, and
// the files are put in order at the end. Nothing of a run stays in memory but one bit.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>

#include "record/folder.hpp"
#include "record/provenance.hpp"
#include "study/trial.hpp"
#include "text/output_file.hpp"

namespace vfnav::study {

inline constexpr std::string_view study_file = "study.yaml";
using record::trials_file;
inline constexpr std::string_view paths_file = "paths.csv";
inline constexpr std::string_view obstacles_file = "obstacles.json";  ///< for the report

/// A row of trials.csv, read back.
struct TrialResult {
  Run run{};
  Outcome outcome = Outcome::fault;
  std::vector<std::optional<double>> scores{};  ///< for each of `measures`
  std::string reason{};
};

/// Every function throws text::OutputError.
class Journal {
 public:
  /// Carries on from the records in `folder`, if there are any. Throws InputError, and changes
  /// nothing, if they are another study's. `study` must outlive the journal.
  /// It warns of each plugin and input that has changed since they were written.
  Journal(const Study& study, std::filesystem::path folder);

  /// For each run, whether it was in the records already.
  const std::vector<bool>& finished() const { return finished_; }

  const record::Provenance& provenance() const { return provenance_; }

  void add(const TrialRows& rows);

  /// Adds what the other MPI ranks have loaded, by rank, to the provenance. It warns of each plugin
  /// and input that differs there.
  void add_ranks(const std::map<int, record::Provenance>& ranks);

  /// Sorts the files by variant, point and trial, and shows `visit` each run in that order.
  void close(const std::function<void(const TrialResult&)>& visit);

 private:
  void note_changes(const std::vector<std::string>& changes);
  void write_study();
  void tidy(const std::function<void(const TrialResult&)>& visit);

  const Study* study_;
  std::filesystem::path folder_;
  record::Provenance provenance_;
  std::set<std::string> told_of_ranks_;  ///< the differences that this sitting has warned of
  std::vector<bool> finished_;
  std::optional<text::OutputFile> trials_;
  std::optional<text::OutputFile> paths_;
};

}  // namespace vfnav::study
