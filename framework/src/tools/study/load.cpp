#include <fmt/core.h>

#include <algorithm>

#include "config/overrides.hpp"
#include "config/values.hpp"
#include "config/yaml.hpp"
#include "study/study.hpp"
#include "study/trial.hpp"
#include "text/input_files.hpp"

namespace vfnav::study {
namespace {

using config::Node;

/// Makes `scenario` the scenario's document, if it is the name of its file.
void inline_scenario(Node& root) {
  const Node* name = root.find("scenario");
  if (name == nullptr || !name->is_scalar()) return;
  std::filesystem::path file;
  config::read_value(*name, {.name = "scenario", .value = &file});
  if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
    throw InputError(name->where, fmt::format("there is no file {}; a path here is relative to "
                                              "the study",
                                              in_quotes(file.string())));
  }
  Node document = config::read_yaml(file);
  if (!document.is_map() || is_study(document)) {
    throw InputError(name->where, fmt::format("{} is not a scenario; name a file that has vehicle, "
                                              "field, law and mission",
                                              in_quotes(name->text)));
  }
  root.ensure("scenario").assign(std::move(document));
}

/// The keys within `sample` and `sweep` have dots of their own, so their entries are replaced
/// whole.
void set_entry(Node& map, const std::string& key, Node value) {
  const auto old = std::ranges::find(map.children, key, &Node::key);
  map.kind = Node::Kind::map;
  value.key = key;
  if (old == map.children.end()) {
    if (value.kind != Node::Kind::empty) map.children.push_back(std::move(value));
  } else if (value.kind == Node::Kind::empty) {
    map.children.erase(old);
  } else {
    *old = std::move(value);
  }
}

void apply_study_override(Node& root, const config::Override& change) {
  const std::size_t dot = change.path.find('.');
  const std::string block = change.path.substr(0, dot);
  if ((block == "sample" || block == "sweep") && dot != std::string::npos) {
    set_entry(root.ensure(block), change.path.substr(dot + 1), change.value);
  } else if ((block == "sample" || block == "sweep") && change.value.is_map()) {
    for (const Node& entry : change.value.children) set_entry(root.ensure(block), entry.key, entry);
  } else if (change.path == "scenario" && change.value.is_scalar()) {
    root.ensure("scenario").assign(change.value);
  } else {
    if (block == "scenario") inline_scenario(root);
    config::apply_override(root, change.path, change.value);
  }
}

const std::vector<Node>& entries_of(const config::Section& top, std::string_view key,
                                    std::string_view example) {
  const Node& map = top.optional(key).node();
  if (!map.is_map() && map.kind != Node::Kind::empty) {
    top.refuse(key, fmt::format("{} must be a map, such as {}", key, example));
  }
  return map.children;
}

void read_variants(const config::Section& top, Study& study) {
  study.variants = entries_of(top, "variants", "{cvf: {field: cvf, law: cvf}}");
  if (study.variants.empty()) study.variants.push_back({.kind = Node::Kind::map, .key = "base"});
  for (const Node& variant : study.variants) {
    if (!variant.is_map() && variant.kind != Node::Kind::empty) {
      throw InputError(variant.where,
                       "a variant is a map of changes, such as {field: cvf, law: cvf}");
    }
    const auto is_control = [](unsigned char letter) { return letter < 0x20; };
    if (variant.key.empty() || text::trim(variant.key) != variant.key ||
        std::ranges::any_of(variant.key, is_control)) {
      throw InputError(variant.key_where,
                       "name the variant on one line, with no space at its ends");
    }
  }
}

void read_sweep(const config::Section& top, Study& study) {
  study.sweep = entries_of(top, "sweep", "{mission.tolerance.position: [0.1, 0.01]}");
  for (Node& axis : study.sweep) {
    if (!axis.is_list() || axis.children.empty()) {
      throw InputError(axis.where, fmt::format("{} needs a list of values, such as [0.1, 0.01]; "
                                               "write a nested key with dots",
                                               in_quotes(axis.key)));
    }
    for (Node& value : axis.children) value.key_where = axis.key_where;
    study.points = std::min(study.points * axis.children.size(), max_groups + 1);
  }
  if (study.groups() > max_groups) {
    top.refuse("sweep", fmt::format("the number of variants times the number of sweep points "
                                    "exceeds the limit of {}; sweep fewer values",
                                    max_groups));
  }
}

void read_samplers(const config::Section& owner, std::vector<Sampler>& samplers, Study& study) {
  for (const Node& entry : entries_of(owner, "sample", "{start.x: {uniform: [-11, 11]}}")) {
    samplers.push_back(read_sampler({entry, "sample." + entry.key, study.warnings}));
  }
}

void read_trials(const config::Section& top, Study& study) {
  bool is_random = top.has("sample");
  for (const Node& variant : study.variants) {
    const config::Section section(variant, variant.key, study.warnings);
    read_samplers(section, study.variant_samplers.emplace_back(), study);
    is_random = is_random || section.has("sample");
  }
  if (!top.has("trials") && !is_random) study.trials = 1;
  if (!study.cases.empty()) {
    Cases cases = read_cases(study.cases);
    if (!top.has("trials")) study.trials = cases.count;
    if (study.trials > cases.count) {
      top.refuse("trials", fmt::format("the cases file has {} rows; ask for no more trials than "
                                       "that, or leave trials out",
                                       cases.count));
    }
    std::ranges::move(cases.warnings, std::back_inserter(study.warnings));
    study.samplers.push_back(std::move(cases.sampler));
    study.fingerprint = cases.hash;
  }
  read_samplers(top, study.samplers, study);
  if (study.runs() > max_runs) {
    top.refuse("trials", fmt::format("that makes {} runs, and the limit is {}; use fewer trials",
                                     study.runs(), max_runs));
  }
}

/// Otherwise one setting would silently replace another.
void check_each_key_is_set_once(const Study& study, std::size_t index) {
  std::vector<std::pair<std::string, Location>> varied;
  for (const Node& axis : study.sweep) varied.emplace_back(axis.key, axis.key_where);
  for (const auto* samplers : {&study.samplers, &study.variant_samplers[index]}) {
    for (const Sampler& sampler : *samplers) {
      for (const std::string& key : sampler.keys) varied.emplace_back(key, sampler.where);
    }
  }
  std::vector<std::string_view> seen;
  for (const auto& [key, where] : varied) {
    if (key.empty() || std::ranges::count(key, '.') > std::ptrdiff_t{config::max_yaml_depth}) {
      throw InputError(where, "expected a key of the scenario, such as start.x");
    }
    if (std::ranges::find(seen, key) != seen.end()) {
      throw InputError(where, fmt::format("{} is varied twice; remove one", in_quotes(key)));
    }
    seen.emplace_back(key);
  }
  const Node& variant = study.variants[index];
  Node changes;
  for (const Node& change : variant.children) config::apply_override(changes, change.key, change);
  for (const std::string_view key : seen) {
    const Node* value = changes.find(key);
    if (value == nullptr || !value->is_scalar()) continue;
    throw InputError(value->where,
                     fmt::format("variant {} sets {}, which is also sampled, listed or swept; "
                                 "remove one of the two",
                                 in_quotes(variant.key), in_quotes(key)));
  }
}

/// A sample may be refused by chance, so a group is only in error if its first few trials all are.
scenario::Scenario first_valid_trial(const Study& study, const plugins::Registry& registry,
                                     Run run) {
  for (run.trial = 0; run.trial < std::min<std::int64_t>(study.trials, 20); ++run.trial) {
    try {
      return load_trial(study, run, registry);
    } catch (const InputError&) {
      continue;
    }
  }
  run.trial = 0;
  return load_trial(study, run, registry);
}

void check_groups(Study& study, const plugins::Registry& registry) {
  for (std::size_t group = 0; group < study.groups(); ++group) {
    const scenario::Scenario first = first_valid_trial(study, registry, study.run(group));
    for (const std::string& warning : first.warnings) {
      if (std::ranges::count(study.warnings, warning) == 0) study.warnings.push_back(warning);
    }
  }
}

/// The study among the records names copies of its files, and is still the same study.
void refer_to_originals(Node& node) {
  for (Node& child : node.children) refer_to_originals(child);
  if (!node.text.starts_with('/') || node.text.find(text::copies_folder) == std::string::npos)
    return;
  std::error_code unreadable;
  node.text = weakly_canonical(text::original_path(node.text), unreadable);
}

/// More trials leave the earlier ones as they were, and the cases count by their values.
std::uint64_t fingerprint_of(Study study) {
  const std::uint64_t cases = study.fingerprint;
  study.trials = 1;
  study.cases.clear();
  Node document = describe(std::move(study));
  refer_to_originals(document);
  return hash_text(fmt::format("{} {}", cases, config::to_yaml(document)));
}

Study read_study(Node root, const plugins::Registry& registry,
                 const std::vector<std::string>& assignments) {
  if (!is_study(root)) {
    throw InputError(root.where,
                     "this is not a study, which names a scenario, as in 'scenario: base.yaml'; "
                     "a scenario itself is for 'vfnav run'");
  }
  for (const std::string& assignment : assignments) {
    apply_study_override(root, config::parse_override(assignment));
  }
  inline_scenario(root);

  Study study{.document = std::move(root), .inputs = text::InputFiles::current()};
  const config::Section top(study.document, "", study.warnings);
  top.read(study_keys(study), {"scenario", "sample", "variants", "sweep"});
  study.base = top.child("scenario", "base.yaml").node();
  if (!study.base.is_map()) top.refuse("scenario", "scenario must be a file's name, or a map");
  read_variants(top, study);
  read_sweep(top, study);
  read_trials(top, study);
  for (std::size_t index = 0; index < study.variants.size(); ++index) {
    check_each_key_is_set_once(study, index);
  }
  check_groups(study, registry);
  study.fingerprint = fingerprint_of(study);
  return study;
}

}  // namespace

Study load(Node root, const plugins::Registry& registry,
           const std::vector<std::string>& assignments) {
  const text::InputFiles::Scope reading(std::make_shared<text::InputFiles>());
  return read_study(std::move(root), registry, assignments);
}

Study load_file(const std::filesystem::path& file, const plugins::Registry& registry,
                const std::vector<std::string>& assignments) {
  const text::InputFiles::Scope reading(std::make_shared<text::InputFiles>());
  return read_study(config::read_yaml(file), registry, assignments);
}

}  // namespace vfnav::study
