// The units in which a study's swept values are shown.
#pragma once

#include "config/node.hpp"
#include "plugins/registry.hpp"
#include "report/page.hpp"

namespace vfnav::report {

/// For each key under the study's `sweep`, a `SweepAxis` of assets/study_plots.js. The unit is the
/// key's declared one, or degrees if the study gives them.
Json sweep_axes(const config::Node& study, const plugins::Registry& registry);

}  // namespace vfnav::report
