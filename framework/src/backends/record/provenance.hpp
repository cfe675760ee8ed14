// What a run or a study was made with, so that a later change to any of it can be named.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "config/node.hpp"
#include "text/input_files.hpp"

namespace vfnav::record {

struct Provenance {
  struct Plugin {
    std::string name{};  ///< "KIND/NAME"
    std::string library{};
    std::string sha256{};  ///< empty for a plugin that has no library of its own
  };
  struct File {
    std::string name{};  ///< the original's absolute path; for one of `resolved`, the record's name
    std::string sha256{};
    std::string copy{};  ///< relative to the records; empty if it was too large to keep
  };

  std::string vfnav_version{};
  std::vector<Plugin> plugins{};
  std::vector<File> inputs{};
  std::vector<File> resolved{};  ///< the records that a report or a rerun loads as its scenario
  /// How the sittings of a resumed study, or its MPI ranks, differed. Each is a sentence without
  /// its full stop.
  std::vector<std::string> changes{};
};

/// What this process has loaded so far. It names no copies.
Provenance provenance_of(const text::InputFiles& inputs);

/// Adds what only `other` lists to `provenance`, and says how the rest differs, a sentence each.
/// `place` says where `other` is from, such as "on rank 2".
std::vector<std::string> merge_provenance(const Provenance& other, std::string_view place,
                                          Provenance& provenance);

/// Copies the files of `inputs` into `folder`, and adds them and the plugins to `provenance`, in
/// place of any with the same name. Throws text::OutputError.
void keep_inputs(const text::InputFiles& inputs, const std::filesystem::path& folder,
                 Provenance& provenance);

/// Deletes the copies that an earlier run left in `folder`, and that `provenance` does not list.
void remove_other_copies(const Provenance& provenance, const std::filesystem::path& folder);

/// Puts the copy's name in place of each absolute path in `document` that names an input.
void refer_to_copies(config::Node& document, const text::InputFiles& inputs,
                     const Provenance& provenance);

/// How this vfnav and the plugins in `libraries` differ from the recorded ones, a sentence each.
std::vector<std::string> changed_programs(const Provenance& recorded,
                                          const text::InputFiles::Libraries& libraries);

/// Likewise for the files that were just loaded.
std::vector<std::string> changed_inputs(const Provenance& recorded,
                                        const std::vector<text::InputFile>& loaded);

/// Likewise for the copies and the resolved scenario in `folder`.
std::vector<std::string> changed_records(const Provenance& recorded,
                                         const std::filesystem::path& folder);

nlohmann::ordered_json provenance_json(const Provenance& provenance);

/// As in provenance.json, and back.
std::string provenance_text(const Provenance& provenance);
Provenance parse_provenance(std::string_view text);

/// provenance.json is written before the first tick, so that a killed run has it too.
void write_provenance(const Provenance& provenance, const std::filesystem::path& folder);

/// From summary.json, or else from provenance.json. Release 0.1.0 wrote none. Throws InputError.
std::optional<Provenance> read_provenance(const std::filesystem::path& folder);

}  // namespace vfnav::record
