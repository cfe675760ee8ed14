#include <cmath>

#include "fuzz.hpp"
#include "waypoints/waypoint_file.hpp"

void fuzz(std::string_view input) {
  namespace waypoints = vfnav::waypoints;
  try {
    const waypoints::WaypointFile file =
        waypoints::parse(vfnav::text::decode(input, "file"), {.file = "file",
                                                              .has_altitude = input.size() % 2 == 0,
                                                              .limits = {.max_speed = 20},
                                                              .loops = 2});
    require(!file.list.children.empty() && file.list.children.size() <= waypoints::max_waypoints);
    require(!file.repeat ||
            (file.repeat->loop_from < std::ssize(file.list.children) && file.repeat->loops > 0));
    require(!file.home || std::abs(file.home->latitude) <= 90);
  } catch (const vfnav::InputError& error) {
    require(std::string_view(error.what()).starts_with("file"));
  }
}
