// The map and the obstacles, as assets/obstacles.js draws them.
#pragma once

#include "report/page.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::report {

/// Null if there are none. A large map is shrunk, keeping every wall.
Json obstacle_picture(const scenario::Scenario& scenario);

/// A list of [x, y].
Json corners_json(const std::vector<Vec2>& corners);

}  // namespace vfnav::report
