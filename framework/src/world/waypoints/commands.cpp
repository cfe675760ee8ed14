#include "waypoints/commands.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfnav::waypoints {
namespace {

struct KnownCommand {
  int first;
  int last;
  Role role;
  std::string_view name;
};

/// From the enumeration MAV_CMD. A command that is not here may move the vehicle.
constexpr auto known_commands = std::to_array<KnownCommand>({
    {16, 16, Role::waypoint, "waypoint"},
    {17, 17, Role::loiter_unlimited, "unlimited loiter"},
    {18, 18, Role::loiter_turns, "loiter for some turns"},
    {19, 19, Role::loiter_time, "timed loiter"},
    {20, 20, Role::ending, "return to launch"},
    {21, 21, Role::landing, "landing"},
    {22, 22, Role::take_off, "take-off"},
    {30, 30, Role::detour, "climb straight ahead"},
    {31, 31, Role::loiter_to_altitude, "loiter to an altitude"},
    {82, 82, Role::spline, "spline waypoint"},
    {84, 84, Role::take_off, "vertical take-off"},
    {85, 85, Role::landing, "vertical landing"},
    {93, 93, Role::delay, "delay"},
    {112, 112, Role::aside, "delay condition"},
    {114, 114, Role::aside, "distance condition"},
    {115, 115, Role::aside, "yaw condition"},
    {177, 177, Role::jump, "jump"},
    {178, 178, Role::speed, "change of speed"},
    {179, 179, Role::detour, "change of home"},
    {181, 184, Role::aside, "relay or servo command"},
    {186, 186, Role::detour, "change of altitude"},
    {187, 187, Role::aside, "actuator command"},
    {188, 188, Role::aside, "start of the return path"},
    {command_land_start, command_land_start, Role::ending, "start of the landing sequence"},
    {195, 198, Role::aside, "region of interest"},
    {200, 206, Role::aside, "camera or gimbal command"},
    {207, 207, Role::aside, "fence switch"},
    {211, 211, Role::aside, "gripper command"},
    {214, 214, Role::aside, "camera command"},
    {215, 215, Role::aside, "distance to repeat on resuming"},
    {216, 216, Role::aside, "sprayer command"},
    {217, 217, Role::aside, "message to a script"},
    {218, 218, Role::aside, "auxiliary function"},
    {223, 223, Role::aside, "engine command"},
    {530, 532, Role::aside, "camera command"},
    {534, 534, Role::aside, "camera command"},
    {600, 600, Role::tag, "jump tag"},
    {601, 601, Role::jump_to_tag, "jump to a tag"},
    {1000, 1001, Role::aside, "gimbal command"},
    {2000, 2003, Role::aside, "camera command"},
    {2500, 2503, Role::aside, "video command"},
    {3000, 3000, Role::aside, "VTOL transition"},
    {4501, 4501, Role::gate, "gate"},
    {5000, 5004, Role::fence, "fence point"},
    {5100, 5100, Role::rally, "rally point"},
});

KnownCommand look_up(int command) {
  const auto* found = std::ranges::find_if(known_commands, [&](const KnownCommand& known) {
    return known.first <= command && command <= known.last;
  });
  return found != known_commands.end() ? *found
                                       : KnownCommand{command, command, Role::detour, "item"};
}

}  // namespace

Role MissionItem::role() const { return look_up(command).role; }

std::string MissionItem::title() const {
  return fmt::format("the {} (command {})", look_up(command).name, command);
}

}  // namespace vfnav::waypoints
