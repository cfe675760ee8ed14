// Plans the field again as the run did, for its streamlines and its phase plane.
#pragma once

#include "metrics/summary.hpp"
#include "report/log_digest.hpp"
#include "report/page.hpp"
#include "report/streamlines.hpp"

namespace vfnav::report {

/// Plans `field` as the run did for `plans[index]`. The leg points into `onward`.
Leg plan_again(Field& field, const scenario::Scenario& scenario,
               const std::vector<metrics::TimedPlan>& plans, std::size_t index,
               std::vector<Goal>& onward);

/// The `FieldPictures` of assets/run_map.js. A layout that the field fails on is left out.
Json field_pictures(const scenario::Scenario& scenario,
                    const std::vector<metrics::TimedPlan>& plans, const LogDigest& log,
                    const Box& view);

}  // namespace vfnav::report
