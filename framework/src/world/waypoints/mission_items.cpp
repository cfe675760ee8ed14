#include "waypoints/mission_items.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "text/numbers.hpp"
#include "waypoints/formats.hpp"

namespace vfnav::waypoints {
namespace {

enum class Role {
  waypoint,
  wait,      ///< a ground vehicle can pause there; an aircraft would have to circle
  stay,      ///< the last waypoint, since the vehicle stays there anyway
  take_off,  ///< comes before the route
  ending,    ///< comes after the route
  aside,     ///< leaves the route as it is
  detour     ///< changes the route
};

struct KnownCommand {
  int first;
  int last;
  Role role;
  std::string_view name;
};

/// From the enumeration MAV_CMD. A command that is not here may move the vehicle.
constexpr auto known_commands = std::to_array<KnownCommand>({
    {16, 16, Role::waypoint, "waypoint"},
    {17, 17, Role::stay, "loiter"},
    {18, 18, Role::detour, "loiter for some turns"},
    {19, 19, Role::wait, "timed loiter"},
    {20, 20, Role::ending, "return to launch"},
    {command_land, command_land, Role::ending, "landing"},
    {22, 22, Role::take_off, "take-off"},
    {31, 31, Role::detour, "loiter to an altitude"},
    {82, 82, Role::detour, "spline waypoint"},
    {84, 84, Role::take_off, "vertical take-off"},
    {85, 85, Role::ending, "vertical landing"},
    {93, 93, Role::aside, "delay"},
    {112, 112, Role::aside, "delay"},
    {114, 114, Role::aside, "distance condition"},
    {115, 115, Role::aside, "yaw condition"},
    {177, 177, Role::detour, "jump"},
    {178, 178, Role::aside, "change of speed"},
    {179, 179, Role::detour, "change of home"},
    {181, 184, Role::aside, "relay or servo command"},
    {186, 186, Role::detour, "change of altitude"},
    {189, 189, Role::aside, "start of the landing sequence"},
    {195, 198, Role::aside, "region of interest"},
    {200, 206, Role::aside, "camera or gimbal command"},
    {207, 207, Role::aside, "fence switch"},
    {211, 211, Role::aside, "gripper command"},
    {214, 214, Role::aside, "camera command"},
    {530, 532, Role::aside, "camera command"},
    {600, 600, Role::aside, "jump tag"},
    {601, 601, Role::detour, "jump"},
    {1000, 1001, Role::aside, "gimbal command"},
    {2000, 2003, Role::aside, "camera command"},
    {2500, 2503, Role::aside, "video command"},
    {3000, 3000, Role::aside, "VTOL transition"},
});

KnownCommand look_up(int command) {
  const auto* found = std::ranges::find_if(known_commands, [&](const KnownCommand& known) {
    return known.first <= command && command <= known.last;
  });
  return found != known_commands.end() ? *found
                                       : KnownCommand{command, command, Role::detour, "item"};
}

std::string title_of(const MissionItem& item) {
  return fmt::format("the {} (command {})", look_up(item.command).name, item.command);
}

[[noreturn]] void refuse_item(const MissionItem& item, std::string_view remedy) {
  throw InputError(item.where, fmt::format("vfnav does not fly {}, and leaving it out would change "
                                           "the route; {}",
                                           title_of(item), remedy));
}

class ItemConverter {
 public:
  ItemConverter(const MissionItem& home, const Request& request)
      : has_altitude_(request.has_altitude), home_elevation_(request.home_elevation) {
    if (!home.has_place()) return;
    if (std::abs(home.place().latitude) > 90 || std::abs(home.place().longitude) > 180) {
      throw InputError(home.where, "home is not on Earth; give its latitude, then its longitude");
    }
    file_.home = home.place();
    if (!home_elevation_ && home.is_above_sea_level() && std::isfinite(home.height())) {
      home_elevation_ = home.height();
    }
  }

  void add(const MissionItem& item) {
    const Role role = look_up(item.command).role;
    if (role == Role::detour || (role == Role::wait && has_altitude_)) {
      const bool jump = look_up(item.command).name == "jump";
      refuse_item(item, jump ? "remove it, and repeat the mission with mission.loops"
                             : "remove it, or put plain waypoints in its place");
    }
    if (role == Role::take_off && !file_.list.children.empty()) {
      refuse_item(item, "split the mission there");
    }
    if (role == Role::waypoint || role == Role::wait ||
        (role == Role::stay && item.has_place() && ending_ == nullptr)) {
      add_place(item, role);
    } else {
      ++skipped_.try_emplace(item.command, Skipped{&item, 0}).first->second.count;
    }
    if (ending_ == nullptr && (role == Role::ending || role == Role::stay)) ending_ = &item;
  }

  WaypointFile finish() {
    for (const auto& [command, skipped] : skipped_) {
      const auto& [first, count] = skipped;
      const Role role = look_up(command).role;
      std::string message = title_of(*first) + " is left out";
      if (count > 1) message += fmt::format(", here and {} more times", count - 1);
      if (role == Role::take_off) message += "; the mission begins with its first waypoint";
      if (role == Role::ending) message += "; the mission ends at its last waypoint";
      file_.warnings.push_back(located(first->where, message));
    }
    return std::move(file_);
  }

 private:
  void add_place(const MissionItem& item, Role role) {
    if (ending_ != nullptr)
      refuse_item(*ending_, "waypoints follow it, so split the mission there");
    if (!item.has_place()) {
      throw InputError(item.where, "this waypoint has no latitude and longitude; give it a place");
    }
    const bool above_home = item.frame == 3 || item.frame == 6;
    const bool above_terrain = item.frame == 10 || item.frame == 11;
    if (!above_home && !above_terrain && !item.is_above_sea_level()) {
      throw InputError(item.where, fmt::format("frame {} is not one of latitude and longitude; use "
                                               "frame 3, or 0",
                                               item.frame));
    }
    config::Node& waypoint = add_waypoint(file_, item.where, item.place());
    if (!has_altitude_) {
      // An aircraft's autopilot, too, ignores a waypoint's hold time.
      const double hold = role == Role::stay ? 0 : item.parameters[0];
      if (hold > 0) set_key(waypoint, "pause", text::exact(hold));
    } else if (above_terrain) {
      throw InputError(item.where,
                       "this height is above the terrain, which vfnav does not know; plan the "
                       "mission with heights above home");
    } else if (!above_home && !home_elevation_) {
      throw InputError(item.where,
                       "this height is above sea level, and the file does not say how high home "
                       "lies; give home_elevation beside the file's name");
    } else if (!std::isnan(item.height())) {
      set_altitude(waypoint, item.height() - (above_home ? 0 : *home_elevation_));
      if (!above_home) file_.home_elevation = home_elevation_;
    }
  }

  struct Skipped {
    const MissionItem* first;
    int count;
  };

  bool has_altitude_;
  std::optional<double> home_elevation_;
  WaypointFile file_;
  const MissionItem* ending_ = nullptr;
  std::map<int, Skipped> skipped_;  ///< by command
};

}  // namespace

WaypointFile convert_items(const MissionItem& home, const std::vector<MissionItem>& items,
                           const Request& request) {
  ItemConverter converter(home, request);
  for (const MissionItem& item : items) converter.add(item);
  return converter.finish();
}

}  // namespace vfnav::waypoints
