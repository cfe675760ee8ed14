#include "report/sweep_axes.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "schema/outline.hpp"
#include "study/setting.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"

namespace vfnav::report {
namespace {

/// As the outline writes it, with "N" for an item's number.
std::string outline_key(const std::string& key) {
  std::istringstream parts(key);
  std::string general;
  for (std::string part; std::getline(parts, part, '.');)
    general = config::join_keys(general, text::parse_number(part) ? "N" : part);
  return general;
}

/// Empty if plugins of one kind give the key different units.
std::string declared_unit(const std::string& key, const plugins::Registry& registry) {
  std::set<std::string> units;
  for (const schema::Block& block : schema::scenario_outline()) {
    if (!key.starts_with(block.path)) continue;
    const auto look_in = [&](const schema::Keys& keys) {
      for (const schema::Key& declared : keys) {
        if (config::join_keys(block.path, declared.name) == key) units.insert(declared.unit);
      }
    };
    look_in(block.keys);
    for (const plugins::Entry& entry : registry.entries()) {
      try {
        if (entry.exported.kind == block.plugin_kind) look_in(schema::plugin_keys(entry));
      } catch (...) {
        log::debug(entry.full_name() + " gives no units: " + text::current_failure());
      }
    }
  }
  return units.size() == 1 ? *units.begin() : "";
}

}  // namespace

Json sweep_axes(const config::Node& study, const plugins::Registry& registry) {
  Json axes = Json::object();
  const config::Node* sweep = study.find("sweep");
  if (sweep == nullptr) return axes;
  for (const config::Node& axis : sweep->children) {
    const auto in_degrees = std::ranges::find_if(axis.children, [&](const config::Node& value) {
      return study::is_in_degrees(axis.key, value);
    });
    if (in_degrees == axis.children.end()) {
      axes[axis.key] = {{"unit", declared_unit(outline_key(axis.key), registry)}, {"scale", 1}};
    } else {
      axes[axis.key] = {{"unit", in_degrees->text.ends_with("/s") ? "°/s" : "°"},
                        {"scale", 1 / degree}};
    }
  }
  return axes;
}

}  // namespace vfnav::report
