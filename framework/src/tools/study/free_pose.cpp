#include "study/free_pose.hpp"

#include <fmt/core.h>

#include "map/obstacle_map.hpp"
#include "scenario/readers.hpp"
#include "text/numbers.hpp"

namespace vfnav::study {
namespace {

struct FreeSpace {
  double distance = 0;  ///< m
  std::optional<double> min_x{};
  std::optional<double> max_x{};
  std::optional<double> min_y{};
  std::optional<double> max_y{};

  Parameters keys() {
    return {{.name = "distance",
             .value = &distance,
             .unit = "m",
             .range = positive,
             .required = true,
             .help = "The minimum distance from the footprint to any obstacle, or from the pose if "
                     "there is no footprint"},
            {.name = "min_x", .value = &min_x, .unit = "m"},
            {.name = "max_x", .value = &max_x, .unit = "m"},
            {.name = "min_y", .value = &min_y, .unit = "m"},
            {.name = "max_y", .value = &max_y, .unit = "m"}};
  }
};

Pose draw_free_pose(const FreeSpace& space, const Draw& draw, const Location& where) {
  constexpr int most_tries = 100'000;
  const auto obstacles = scenario::obstacles_of(draw.scenario, space.distance);
  if (!obstacles)
    throw InputError(where, "free_pose needs a map or obstacles; add them to the scenario");
  const Box all = obstacles->bounds();
  const Box box{{space.min_x.value_or(all.low.x), space.min_y.value_or(all.low.y)},
                {space.max_x.value_or(all.high.x), space.max_y.value_or(all.high.y)}};
  if (box.low.x > box.high.x || box.low.y > box.high.y) {
    throw InputError(where,
                     fmt::format("free_pose has no area, with x from {:g} to {:g} and y from "
                                 "{:g} to {:g}; correct its bounds",
                                 box.low.x, box.high.x, box.low.y, box.high.y));
  }
  for (int tried = 0; tried < most_tries; ++tried) {
    const Vec2 position{std::lerp(box.low.x, box.high.x, draw.random.uniform()),
                        std::lerp(box.low.y, box.high.y, draw.random.uniform())};
    if (obstacles->body().is_disc() && obstacles->nearer_than(position, space.distance)) continue;
    const Pose pose{position, std::lerp(-pi, pi, draw.random.uniform())};
    if (obstacles->vehicle_distance(pose, space.distance) >= space.distance) return pose;
  }
  throw InputError(where, fmt::format("no place {:g} m from every obstacle was found; lower the "
                                      "distance, or widen min_x, max_x, min_y and max_y",
                                      space.distance));
}

}  // namespace

Sampler sample_free_pose(const config::Section& entry) {
  if (entry.has("times"))
    entry.refuse("times", "'times' cannot be combined with free_pose; remove it");
  FreeSpace space;
  entry.child("free_pose", "{distance: 1.5}").read(space.keys());
  const std::string& key = entry.node().key;
  return {.keys = {key + ".x", key + ".y", key + ".heading"},
          .draw = [space, where = entry.node().where](const Draw& draw) {
            const Pose pose = draw_free_pose(space, draw, where);
            std::vector<config::Node> values;
            for (const double value : {pose.position.x, pose.position.y, pose.heading}) {
              values.push_back(config::Node::scalar(text::exact(value), where));
            }
            return values;
          }};
}

}  // namespace vfnav::study
