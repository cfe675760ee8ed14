// The keys of `mission.path`, and how they are written down again.
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"

namespace vfnav::scenario {

Parameters path_keys(PathSource& path) {
  return {{.name = "file",
           .value = &path.file,
           .required = true,
           .help = "the line's points: a CSV table of x and y, or GPX"},
          {.name = "closed", .value = &path.closed, .help = "the last point leads on to the first"},
          {.name = "join",
           .value = &path.join,
           .choices = {"first", "nearest"},
           .help = "where the line is joined; by default nearest if it is closed, else first"},
          {.name = "max_deviation",
           .value = &path.max_deviation,
           .unit = "m",
           .range = positive,
           .help = "that smoothing and easing may make; by default half a turning radius or so"},
          {.name = "smoothing",
           .value = &path.smoothing,
           .unit = "m",
           .range = from_to(1e-3, 1e4),
           .help = "the length over which scatter is averaged; by default from the points' noise"},
          {.name = "end_speed",
           .value = &path.end_speed,
           .unit = "m/s",
           .range = from_to(0, 1000),
           .help = "0 stops at the end; by default min_speed"}};
}

config::Node describe_path(PathSource& path) {
  config::Node node;
  config::write_parameters(node, path_keys(path));
  return node;
}

}  // namespace vfnav::scenario
