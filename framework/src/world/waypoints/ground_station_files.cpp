// QGroundControl's .plan, and the older QGC WPL 110 that Mission Planner and MAVProxy write.
#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <sstream>

#include "config/values.hpp"
#include "text/numbers.hpp"
#include "waypoints/formats.hpp"
#include "waypoints/mission_items.hpp"

namespace vfnav::waypoints {
namespace {

using config::Node;

const Node& plan_member(const Node& parent, std::string_view key, Node::Kind kind) {
  const Node* member = parent.find(key);
  if (member != nullptr && member->kind == kind) return *member;
  throw InputError(parent.locate(key), fmt::format("the plan has no valid '{}' here; save it again "
                                                   "from QGroundControl, with its mission",
                                                   key));
}

int read_code(const Node& node) {
  int code = 0;
  config::read_value(node, {.value = &code, .range = from_to(0, 65535)});
  return code;
}

int plan_code(const Node& parent, std::string_view key) {
  return read_code(plan_member(parent, key, Node::Kind::scalar));
}

/// Fills `values`, with NaN for null.
void read_numbers(const Node& list, std::span<double> values) {
  if (list.children.size() != values.size()) {
    throw InputError(list.where, fmt::format("{} needs {} numbers, not {}; save the plan again "
                                             "from QGroundControl",
                                             list.key, values.size(), list.children.size()));
  }
  for (std::size_t index = 0; index < values.size(); ++index) {
    Node value = list.children[index];
    value.key = list.key;
    values[index] = std::nan("");
    if (value.kind != Node::Kind::empty) config::read_value(value, {.value = &values[index]});
  }
}

MissionItem read_simple_item(const Node& node) {
  MissionItem item{node.where, plan_code(node, "command"), plan_code(node, "frame")};
  if (node.find("doJumpId") != nullptr) item.number = plan_code(node, "doJumpId");
  const Node& parameters = plan_member(node, "params", Node::Kind::list);
  const std::span<double> values = item.parameters;
  if (node.find("coordinate") == nullptr) {
    read_numbers(parameters, values);
  } else {  // as saved until 2017
    read_numbers(parameters, values.first(4));
    read_numbers(plan_member(node, "coordinate", Node::Kind::list), values.last(3));
  }
  return item;
}

void append_items(const Node& list, std::vector<MissionItem>& items) {
  for (const Node& node : list.children) {
    const Node& type = plan_member(node, "type", Node::Kind::scalar);
    if (type.text == "SimpleItem") {
      items.push_back(read_simple_item(node));
      continue;
    }
    if (type.text != "ComplexItem") {
      throw InputError(
          type.where,
          fmt::format("an item's type is 'SimpleItem' or 'ComplexItem', not {}; correct it",
                      in_quotes(type.text)));
    }
    const std::string& pattern = plan_member(node, "complexItemType", Node::Kind::scalar).text;
    if (const Node* inner = node.find("TransectStyleComplexItem.Items")) {
      append_items(*inner, items);
    } else if (pattern.ends_with("LandingPattern")) {
      items.push_back({.where = node.where, .command = command_land_start});
    } else {
      throw InputError(node.where, fmt::format("the plan does not list the waypoints of its {}; "
                                               "upload it, download it again and save that",
                                               in_quotes(pattern)));
    }
  }
}

void check_plan_version(const Node& parent, int expected) {
  const int version = plan_code(parent, "version");
  if (version == expected) return;
  throw InputError(parent.locate("version"),
                   fmt::format("vfnav reads version {} here, not {}; save the plan again from "
                               "QGroundControl",
                               expected, version));
}

/// Index, current, frame, command, four parameters, latitude, longitude, height, continue.
MissionItem read_wpl_row(std::string line, int row, const Location& where) {
  // Spreadsheets save the tabs as semicolons, with decimal commas, or as commas.
  const bool decimal_commas = line.find_first_of("\t;") != std::string::npos;
  std::ranges::replace(line, ',', decimal_commas ? '.' : ' ');
  std::ranges::replace(line, ';', ' ');
  std::istringstream stream(line);
  std::vector<std::string> cells;
  for (std::string cell; cells.size() < 100 && stream >> cell;) cells.push_back(cell);
  if (cells.size() != 12) {
    throw InputError(where, fmt::format("this row has {} values, and a mission item has 12; save "
                                        "the mission again from the ground station",
                                        cells.size()));
  }
  const auto cell = [&](std::size_t index) {
    Node node = Node::scalar(cells[index], where);
    node.key = fmt::format("column {}", index + 1);
    return node;
  };
  MissionItem item{.where = where, .command = read_code(cell(3)), .frame = read_code(cell(2))};
  // After rows were added or removed by hand, it is unclear which of them a jump means.
  if (text::parse_number(cells[0]) == row) item.number = row;
  for (std::size_t column = 4; double& parameter : item.parameters) {
    const Node node = cell(column++);
    parameter = std::nan("");
    if (node.text != "nan" && node.text != "NaN") config::read_value(node, {.value = &parameter});
  }
  return item;
}

}  // namespace

WaypointFile read_plan(const Node& root, const Request& request) {
  if (const Node& type = plan_member(root, "fileType", Node::Kind::scalar); type.text != "Plan") {
    throw InputError(type.where, fmt::format("the file's type is {}, not 'Plan'; save it as a plan "
                                             "from QGroundControl",
                                             in_quotes(type.text)));
  }
  check_plan_version(root, 1);
  const Node& mission = plan_member(root, "mission", Node::Kind::map);
  ItemList list{.home = {.where = mission.locate("plannedHomePosition")}};
  read_numbers(plan_member(mission, "plannedHomePosition", Node::Kind::list),
               std::span(list.home.parameters).last(3));
  append_items(plan_member(mission, "items", Node::Kind::list), list.items);
  // A script that writes a plan may leave out the items' numbers.
  if (std::ranges::none_of(list.items, [](const auto& item) { return item.number.has_value(); })) {
    for (int number = 0; MissionItem & item : list.items) item.number = ++number;
  }
  if (const Node* speed = mission.find("cruiseSpeed"); speed != nullptr && speed->is_scalar()) {
    config::read_value(*speed, {.value = &list.cruise_speed, .unit = "m/s"});
    list.cruise_speed_where = speed->where;
  }

  WaypointFile file = convert_items(list, request);
  if (const Node* fence = root.find("geoFence")) read_plan_fence(*fence, file);
  return file;
}

WaypointFile read_wpl(const std::string& text, const Request& request) {
  constexpr std::size_t max_items = 65535;  // MAVLink counts them in 16 bits
  std::istringstream stream(text);
  std::vector<MissionItem> items;
  bool has_header = false;
  Location where{request.file};
  for (std::string whole; std::getline(stream, whole);) {
    ++where.line;
    std::erase(whole, '"');  // a spreadsheet may quote every cell
    std::string_view line = text::trim(std::string_view(whole).substr(0, whole.find('#')));
    line = line.substr(0, line.find_last_not_of(",;\t") + 1);
    if (line.empty()) continue;
    if (has_header) {
      items.push_back(read_wpl_row(std::string(line), static_cast<int>(items.size()), where));
    }
    if (!has_header && line != "QGC WPL 110") {
      throw InputError(where, fmt::format("vfnav reads 'QGC WPL 110', not {}; save the mission as "
                                          "that, or as a plan",
                                          in_quotes(line)));
    }
    has_header = true;
    if (items.size() > max_items) {
      throw InputError(
          where, fmt::format("the file has more than the limit of {} items; split it", max_items));
    }
  }
  if (items.empty()) return {};
  const MissionItem home = items.front();
  items.erase(items.begin());
  WaypointFile file = convert_items({home, std::move(items)}, request);
  if (home.has_place() && !home.is_above_sea_level()) {
    file.warnings.push_back(located(home.where,
                                    "the first row is home, as it is to an autopilot, though it "
                                    "looks like a waypoint; if it is one, add a row above it"));
  }
  return file;
}

}  // namespace vfnav::waypoints
