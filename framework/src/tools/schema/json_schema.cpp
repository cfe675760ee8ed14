#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "config/values.hpp"
#include "plugins/choice.hpp"
#include "schema/outline.hpp"
#include "text/failure.hpp"
#include "text/log.hpp"

namespace vfnav::schema {
namespace {

// Not the ordered kind, whose references do not survive an insertion.
using Json = nlohmann::json;

void allow_type(Json& node, std::string_view type) {
  Json& types = node["type"];
  if (std::find(types.begin(), types.end(), type) == types.end()) types.push_back(type);
}

void make_map(Json& node) {
  allow_type(node, "object");
  allow_type(node, "null");  // a key with nothing under it yet
  if (!node.contains("additionalProperties")) node["additionalProperties"] = false;
}

/// The schema of what stands at `path`, made with those on the way.
Json& descend(Json& node, std::string_view path, bool required = false) {
  if (path.empty()) return node;
  const std::size_t dot = std::min(path.find('.'), path.size());
  const std::string step(path.substr(0, dot));
  const std::string_view rest = path.substr(std::min(dot + 1, path.size()));
  if (step == "N") {
    allow_type(node, "array");
    return descend(node["items"], rest, required);
  }
  make_map(node);
  if (step == "*") {
    if (!node["additionalProperties"].is_object()) node["additionalProperties"] = Json::object();
    return descend(node["additionalProperties"], rest, required);
  }
  Json& names = node["properties"];
  if (required && !names.contains(step)) node["required"].push_back(step);
  return descend(names[step], rest, required);
}

/// A number as text: with its unit, or as YAML 1.1 reads 1e-3.
std::string number_pattern(const std::string& unit) {
  std::string units;
  for (const char letter : unit) {
    if (std::string_view(R"(\^$.|?*+()[]{})").find(letter) != std::string_view::npos) units += '\\';
    units += letter;
  }
  if (unit.starts_with("rad")) units = "(rad|deg|degrees|°)" + units.substr(3);
  if (unit == "deg") units = "deg|°";
  return R"(^\s*(-|\+|−)?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*()" + units + R"()?\s*$)";
}

Json number_schema(const Key& key, std::string_view type) {
  Json node{{"type", Json::array({type, "string"})}, {"pattern", number_pattern(key.unit)}};
  const Range& range = key.range;
  if (range.low > -unlimited) node[range.includes_low ? "minimum" : "exclusiveMinimum"] = range.low;
  if (range.high < unlimited)
    node[range.includes_high ? "maximum" : "exclusiveMaximum"] = range.high;
  return node;
}

/// Written [x, y] or {x: ..., y: ...}.
Json point_schema(const Json& coordinate) {
  return {{"type", Json::array({"array", "object"})},
          {"items", coordinate},
          {"minItems", 2},
          {"maxItems", 2},
          {"properties", {{"x", coordinate}, {"y", coordinate}}},
          {"required", Json::array({"x", "y"})},
          {"additionalProperties", false}};
}

Json value_schema(const Key& key) {
  Json node{{"description", key.unit.empty() ? key.help : key.help + " (" + key.unit + ")"}};
  const bool numeric = key.type == "number" || key.type == "integer";
  const bool list = key.type.starts_with("list");
  if (numeric) {
    node.update(number_schema(key, key.type));
  } else if (list) {
    const Json number = number_schema(key, "number");
    node["type"] = "array";
    node["maxItems"] = config::max_list_items;
    node["items"] = key.type == "list of points" ? point_schema(number) : number;
  } else if (key.type == "boolean") {
    node["enum"] = Json::array({true, false, "yes", "no", "on", "off"});
  } else if (!key.choices.empty()) {
    node["enum"] = key.choices;
  } else if (key.type != "any") {
    node["type"] = Json::array({"string", "number"});
  }
  if (key.default_text) {
    const bool is_json = numeric || list || key.type == "boolean";
    node["default"] = is_json ? Json::parse(*key.default_text) : Json(*key.default_text);
  }
  return node;
}

void add_keys(Json& node, const Keys& keys) {
  make_map(node);
  for (const Key& key : keys) descend(node, key.name, key.required) = value_schema(key);
}

/// Which keys `node` takes depends on its type, so each plugin's own schema refuses unknown ones.
void add_plugins(Json& node, std::string_view kind, const plugins::Registry& registry) {
  const Json names{{"enum", registry.names(kind)}};
  node["properties"]["type"] = names;
  node["required"].push_back("type");
  node["type"] = Json::array({"object", "string"});
  node["anyOf"] = Json::array({names, {{"type", "object"}}});
  node.erase("additionalProperties");
  for (const std::string_view name : registry.names(kind)) {
    const plugins::Entry& entry = *registry.find(kind, name);
    Json own{{"description", entry.exported.help}};
    try {
      add_keys(own, plugin_keys(entry));
    } catch (...) {
      log::warning(fmt::format("{}: {} cannot list its parameters: {}", entry.file.string(),
                               entry.full_name(), text::current_failure()));
      continue;
    }
    for (const auto& shared : node["properties"].items()) own["properties"][shared.key()] = true;
    const Json chosen{{"type", "object"},
                      {"required", Json::array({"type"})},
                      {"properties", {{"type", {{"const", name}}}}}};
    node["allOf"].push_back({{"if", chosen}, {"then", own}});
  }
}

Json file_schema(const Outline& outline, const plugins::Registry& registry) {
  Json root;
  for (const Block& block : outline) {
    Json& node = descend(root, block.path);
    node["description"] = block.help;
    if (block.other_form == "any") continue;
    add_keys(node, block.keys);
    if (block.open) node["additionalProperties"] = true;
    if (!block.other_form.empty()) allow_type(node, block.other_form);
  }
  for (const Block& block : outline) {
    if (block.plugin_kind.empty()) continue;
    add_plugins(descend(root, block.path), block.plugin_kind, registry);
  }
  return root;
}

}  // namespace

std::string json_schema(const plugins::Registry& registry) {
  const Json scenario{{"$ref", "#/definitions/scenario"}};
  Json study = file_schema(study_outline(), registry);
  // A study's variants may supply what its scenario leaves out, so nothing is required there.
  study["properties"]["scenario"]["anyOf"] = Json::array({{{"type", "string"}}, scenario});
  const Json has_mission{{"required", Json::array({"mission"})}};
  const Json takes_goals{{"required", Json::array({"hardware"})},
                         {"properties", {{"hardware", {{"required", Json::array({"goals"})}}}}}};
  const Json root{
      {"$schema", "http://json-schema.org/draft-07/schema#"},
      {"title", "A vfnav scenario or study"},
      {"type", "object"},
      {"if", {{"required", Json::array({"scenario"})}}},
      {"then", {{"$ref", "#/definitions/study"}}},
      {"else",
       {{"allOf", Json::array({scenario})},
        {"required", {"vehicle", "field", "law"}},
        {"anyOf", Json::array({has_mission, takes_goals})}}},
      {"definitions", {{"scenario", file_schema(scenario_outline(), registry)}, {"study", study}}}};
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace vfnav::schema
