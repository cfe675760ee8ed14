// The keys of `mission.path`, and how they are written down again.
#include "scenario/given_path.hpp"
#include "scenario/keys.hpp"
#include "scenario/readers.hpp"
#include "text/numbers.hpp"

namespace vfnav::scenario {

Parameters path_keys(PathSource& path) {
  return {{.name = "file",
           .value = &path.file,
           .help = "A file that holds the path, in place of points: GPX, or a CSV table of x, y "
                   "and optionally speed"},
          {.name = "closed",
           .value = &path.closed,
           .help = "Whether the path is a loop, in which the last point connects to the first"},
          {.name = "join",
           .value = &path.join,
           .choices = {"first", "nearest"},
           .help = "Where the vehicle joins the path: at its first point or at the nearest one. By "
                   "default it is nearest for a closed path, and otherwise first"},
          {.name = "max_deviation",
           .value = &path.max_deviation,
           .unit = "m",
           .range = positive,
           .help = "How far the smoothed path may deviate from the straight segments between the "
                   "points. By default it is about half a turning radius, plus five times the "
                   "noise of the points"},
          {.name = "smoothing",
           .value = &path.smoothing,
           .unit = "m",
           .range = from_to(1e-3, 1e4),
           .help = "The length of path over which noise in the points is averaged. By default it "
                   "is chosen from the points' noise"},
          {.name = "end_speed",
           .value = &path.end_speed,
           .unit = "m/s",
           .range = from_to(0, 1000),
           .help = "The speed at the end of the path. The vehicle stops there if it is 0. By "
                   "default it is min_speed"}};
}

Parameters path_point_keys(PathSource::Point& point) {
  Parameters keys = position_keys(point.position);
  keys.push_back({.name = "speed",
                  .value = &point.speed,
                  .unit = "m/s",
                  .range = not_negative,
                  .help = "The speed limit from this point to the next point that has one"});
  return keys;
}

config::Node describe_path(PathSource& path) {
  config::Node node;
  config::write_parameters(node, path_keys(path));
  if (!path.file.empty()) return node;
  config::Node& list = node.ensure("points");
  list.kind = config::Node::Kind::list;
  for (const PathSource::Point& point : path.points) {
    config::Node& item = list.children.emplace_back(config::Node{.kind = config::Node::Kind::list});
    const auto add = [&](double value) {
      item.children.push_back(config::Node::scalar(text::exact(value)));
    };
    add(point.position.x);
    add(point.position.y);
    if (point.speed) add(*point.speed);
  }
  return node;
}

}  // namespace vfnav::scenario
