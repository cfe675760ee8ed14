// What a run's page plays back of scans, hidden obstacles, plans and waits.
#pragma once

#include "map/shapes.hpp"
#include "report/page.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::report {

/// Null for a run that has none of them. Positions are from the corner of `view`. If the file of
/// scans or of plans cannot be read, it warns and leaves those out.
Json live_picture(const std::filesystem::path& folder, const scenario::Scenario& scenario,
                  const Box& view);

/// Those of `sim.obstacles` that do not move.
std::vector<map::Shape> standing_hidden_obstacles(const scenario::Scenario& scenario);
/// Adds them to the scenario's own obstacles, for a picture that has no time.
void reveal_standing_obstacles(scenario::Scenario& scenario);

}  // namespace vfnav::report
