#include "report/study_obstacles.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "map/obstacle_map.hpp"
#include "report/obstacle_picture.hpp"
#include "study/journal.hpp"

namespace vfnav::report {
namespace {

/// Those of `sim.obstacles` that do not move.
std::vector<map::Shape> standing_hidden_obstacles(const scenario::Scenario& scenario) {
  std::vector<map::Shape> shapes;
  for (const scenario::HiddenObstacle& obstacle : scenario.sim.obstacles) {
    if (obstacle.velocity == Vec2{}) shapes.push_back({obstacle.corners, obstacle.radius});
  }
  return shapes;
}

/// Adds them to the scenario's own obstacles, for a picture that has no time.
void reveal_standing_obstacles(scenario::Scenario& scenario) {
  std::vector<map::Shape> shapes = standing_hidden_obstacles(scenario);
  if (shapes.empty()) return;
  std::shared_ptr<const map::DistanceField> map;
  if (const auto& known = scenario.obstacles) {
    shapes.insert(shapes.end(), known->shapes().begin(), known->shapes().end());
    if (known->map() != nullptr) map = {known, known->map()};
  }
  scenario.obstacles = std::make_shared<const map::ObstacleMap>(
      std::move(map), std::move(shapes), scenario.clearance.value_or(0), scenario.footprint);
}

/// The scenario of a variant's first trial, if the last that is sketched has the same obstacles.
std::optional<scenario::Scenario> with_fixed_obstacles(const study::Study& study,
                                                       std::size_t variant,
                                                       const plugins::Registry& registry) {
  const std::int64_t last = std::min(study.trials, study::sketched_trials) - 1;
  try {
    scenario::Scenario first = load_trial(study, {variant, 0, 0}, registry);
    scenario::Scenario second = load_trial(study, {variant, 0, last}, registry);
    if (standing_hidden_obstacles(first) == standing_hidden_obstacles(second)) {
      reveal_standing_obstacles(first);
      reveal_standing_obstacles(second);
    }
    const auto& other = second.obstacles;
    const bool fixed = first.obstacles && other && first.obstacles->map() == other->map() &&
                       first.obstacles->shapes() == other->shapes();
    return fixed ? std::optional(std::move(first)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

void record_obstacles(const study::Study& study, const plugins::Registry& registry,
                      const std::filesystem::path& folder) {
  Json pictures = Json::array();
  Json variants = Json::object();
  for (std::size_t variant = 0; variant < study.variants.size(); ++variant) {
    const auto scenario = with_fixed_obstacles(study, variant, registry);
    if (!scenario) continue;
    const Json picture = obstacle_picture(*scenario);
    const auto same = std::find(pictures.begin(), pictures.end(), picture);
    variants[study.variants[variant].key] = same - pictures.begin();
    if (same == pictures.end()) pictures.push_back(picture);
  }
  if (pictures.empty()) return;
  text::write_file(folder / study::obstacles_file,
                   Json{{"pictures", pictures}, {"variants", variants}}.dump());
}

}  // namespace vfnav::report
