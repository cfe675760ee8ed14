#include "study/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "config/yaml.hpp"
#include "text/csv.hpp"
#include "text/log.hpp"
#include "text/numbers.hpp"

namespace vfnav::study {
namespace {

namespace fs = std::filesystem;
using Cells = std::vector<std::string>;

constexpr std::string_view start_again = "choose another --out, or start again with --overwrite";

std::string fingerprint_line(const Study& study) {
  return fmt::format("# Fingerprint, for --resume: {:016x}", study.fingerprint);
}

void check_same_study(const Study& study, const fs::path& folder) {
  std::string first_line;
  std::getline(std::ifstream(folder / study_file), first_line);
  if (first_line == fingerprint_line(study)) return;
  throw InputError({(folder / study_file).string()},
                   fmt::format("the records here do not match the study's current settings, and "
                               "only 'trials' may change on resuming; {}",
                               start_again));
}

/// Resuming is the remedy for a damaged summary, so that must not stop it.
std::optional<record::Provenance> earlier_provenance(const fs::path& folder) {
  try {
    return record::read_provenance(folder);
  } catch (const InputError& error) {
    log::warning(fmt::format("changes to plugins and inputs cannot be checked: {}", error.what()));
    return std::nullopt;
  }
}

/// One of the two files, with its rows indexed rather than held.
class RowFile {
 public:
  RowFile(const Study& study, fs::path path, std::string header)
      : study_(&study), path_(std::move(path)), header_(std::move(header)), file_(path_) {
    const Cells names = text::cells_of_line(header_);
    width_ = names.size();
    has_points_ = names[2] == "point";
    for (const config::Node& variant : study.variants) {
      variants_.emplace(text::cells_of_line(text::csv_cell(variant.key)).front(), variants_.size());
    }
    index_rows();
  }

  /// Writes the file anew, by variant, point and trial, with the rows that `keep` accepts.
  void rewrite(const std::function<bool(const Run&, const Cells&, int line)>& keep) {
    const fs::path draft = path_.string() + ".part";
    text::OutputFile sorted(draft);
    sorted.write(header_);
    std::string line;
    file_.clear();
    for (const auto& [order, place] : rows_) {
      std::getline(file_.seekg(place.offset), line);
      line = with_every_column(line);
      const Cells cells = text::cells_of_line(line);
      if (keep(run_of(cells, place.line), cells, place.line)) sorted.write(line + '\n');
    }
    sorted.close();
    fs::rename(draft, path_);
  }

  [[noreturn]] void refuse(int line) const {
    throw InputError({path_.string(), line},
                     fmt::format("this line is damaged or was edited; {}", start_again));
  }

 private:
  struct Place {
    std::streamoff offset = 0;
    int line = 0;
  };

  /// A later release adds measures before the last column, so an earlier header may lack those.
  void check_header(const std::string& line) {
    if (line + '\n' == header_) return;
    const Cells names = text::cells_of_line(header_);
    Cells found = text::cells_of_line(line);
    if (found.empty() || found.size() >= width_ || found.back() != names.back()) refuse(1);
    added_columns_ = width_ - found.size();
    found.pop_back();
    const auto is_optional = [](const std::string& name) {
      const std::size_t index = measure_index(name);
      return index < measures().size() && measures()[index].optional;
    };
    if (!std::equal(found.begin(), found.end(), names.begin()) ||
        !std::all_of(names.begin() + std::ssize(found), names.end() - 1, is_optional)) {
      refuse(1);
    }
  }

  /// With an empty cell for each column that the file's header lacks.
  std::string with_every_column(std::string line) const {
    if (added_columns_ == 0) return line;
    bool quoted = false;
    for (std::size_t index = line.size(); index-- > 0;) {
      if (line[index] == '"') quoted = !quoted;
      if (line[index] == ',' && !quoted) return line.insert(index, added_columns_, ',');
    }
    return line;
  }

  void index_rows() {
    Place place{.line = 1};
    // A last line with no end was cut short by a kill or a full disk; its run is done again.
    for (std::string line; std::getline(file_, line) && !file_.eof(); ++place.line) {
      if (place.line == 1) check_header(line);
      if (place.line > 1) {
        const Run run = run_of(text::cells_of_line(with_every_column(line)), place.line);
        rows_[(run.variant * study_->points + run.point) * study_->trials + run.trial] = place;
      }
      place.offset += std::ssize(line) + 1;
    }
  }

  Run run_of(const Cells& cells, int line) const {
    if (cells.size() != width_ || !variants_.contains(cells[0])) refuse(line);
    const double trial = text::parse_number(cells[1]).value_or(-1);
    const double point = has_points_ ? text::parse_number(cells[2]).value_or(-1) : 0;
    if (trial < 0 || point < 0 || point >= static_cast<double>(study_->points)) refuse(line);
    if (trial >= static_cast<double>(study_->trials)) {
      throw InputError({path_.string(), line},
                       fmt::format("the records hold more than {} trials; ask for at least as many "
                                   "as before, or {}",
                                   study_->trials, start_again));
    }
    return {variants_.at(cells[0]), static_cast<std::size_t>(point),
            static_cast<std::int64_t>(trial)};
  }

  const Study* study_;
  fs::path path_;
  std::string header_;
  std::ifstream file_;
  std::size_t width_ = 0;
  std::size_t added_columns_ = 0;
  bool has_points_ = false;
  std::map<std::string, std::size_t> variants_;
  std::map<std::size_t, Place> rows_;
};

/// A row ends with the outcome, the measures and the reason.
std::optional<TrialResult> result_of(const Run& run, const Cells& cells) {
  const std::size_t first_score = cells.size() - 1 - measures().size();
  const auto outcome = outcome_named(cells[first_score - 1]);
  if (!outcome) return std::nullopt;
  TrialResult result{.run = run, .outcome = *outcome, .reason = cells.back()};
  for (std::size_t column = first_score; column + 1 < cells.size(); ++column) {
    const auto score = text::parse_number(cells[column]);
    const bool may_be_absent = *outcome != Outcome::arrived ||
                               (measures()[column - first_score].optional && cells[column].empty());
    if (!score && !may_be_absent) return std::nullopt;
    result.scores.push_back(score);
  }
  return result;
}

}  // namespace

Journal::Journal(const Study& study, fs::path folder) : study_(&study), folder_(std::move(folder)) {
  const bool resumed = fs::exists(folder_ / study_file) || fs::exists(folder_ / trials_file);
  if (resumed) {
    check_same_study(study, folder_);
    if (const auto earlier = earlier_provenance(folder_)) {
      provenance_ = *earlier;
      note_changes(record::changed_programs(provenance_, study.inputs->plugins()));
    }
  }
  tidy([](const TrialResult& /*earlier*/) {});
  if (!resumed) record::remove_other_copies(provenance_, folder_);
  // If this sitting is killed, an earlier one's summary must not pass for its own.
  for (const auto stale : {record::summary_file, record::report_file}) fs::remove(folder_ / stale);
  trials_.emplace(folder_ / trials_file, text::OutputFile::Mode::append);
  paths_.emplace(folder_ / paths_file, text::OutputFile::Mode::append);
}

void Journal::add(const TrialRows& rows) {
  // The path goes first, because the row of trials.csv marks the run as finished.
  if (!rows.path.empty()) {
    paths_->write(rows.path);
    paths_->flush();
  }
  trials_->write(rows.trial);
  trials_->flush();
}

void Journal::add_ranks(const std::map<int, record::Provenance>& ranks) {
  if (ranks.empty()) return;
  // A file that only another rank's trials name is copied from this machine, and so compared too.
  for (const auto& [rank, loaded] : ranks) {
    for (const record::Provenance::File& file : loaded.inputs) {
      if (std::ranges::count(provenance_.inputs, file.name, &record::Provenance::File::name) == 0)
        study_->inputs->note_file(file.name);
    }
  }
  write_study();
  for (const auto& [rank, loaded] : ranks) {
    for (const std::string& difference :
         record::merge_provenance(loaded, fmt::format("on rank {}", rank), provenance_)) {
      if (!told_of_ranks_.insert(difference).second) continue;
      log::warning(difference +
                   "; for consistent results, give every machine the same files, and start again "
                   "with --overwrite");
      if (std::ranges::count(provenance_.changes, difference) == 0)
        provenance_.changes.push_back(difference);
    }
  }
  record::write_provenance(provenance_, folder_);
}

void Journal::close(const std::function<void(const TrialResult&)>& visit) {
  trials_->close();
  paths_->close();
  tidy(visit);
}

void Journal::note_changes(const std::vector<std::string>& changes) {
  for (const std::string& change : changes) {
    log::warning(change +
                 " since the earlier trials; for consistent results, start again with --overwrite");
    provenance_.changes.push_back(change);
  }
}

/// It is done at both ends of a sitting, since later trials may read files of their own.
void Journal::write_study() {
  // The fingerprint vouches for the study's own file, in which `trials` may change.
  std::vector<text::InputFile> files = study_->inputs->files();
  const fs::path own_file = text::original_path(study_->document.where.file);
  std::erase_if(files,
                [&](const auto& file) { return text::original_path(file.path) == own_file; });
  note_changes(record::changed_inputs(provenance_, files));
  record::keep_inputs(*study_->inputs, folder_, provenance_);
  record::write_provenance(provenance_, folder_);
  config::Node document = describe(*study_);
  record::refer_to_copies(document, *study_->inputs, provenance_);
  text::write_file(folder_ / study_file,
                   fingerprint_line(*study_) + '\n' + config::to_yaml(document));
}

void Journal::tidy(const std::function<void(const TrialResult&)>& visit) {
  RowFile trials(*study_, folder_ / trials_file, trials_header(*study_));
  RowFile paths(*study_, folder_ / paths_file, std::string(paths_header));
  write_study();
  finished_.assign(study_->runs(), false);
  trials.rewrite([&](const Run& run, const Cells& cells, int line) {
    const auto result = result_of(run, cells);
    if (!result) trials.refuse(line);
    visit(*result);
    finished_[study_->index(run)] = true;
    return true;
  });
  paths.rewrite([&](const Run& run, const Cells& /*cells*/, int /*line*/) -> bool {
    return finished_[study_->index(run)];
  });
}

}  // namespace vfnav::study
