// How a run settled onto its field, and how its loops repeated.
#pragma once

#include "report/run_records.hpp"

namespace vfnav::report {

/// The settling times of the first leg, and the period and the mean errors of the loops after the
/// first. Each has a name, a symbol, a unit and a value; one that the run lacks is left out.
Json convergence_figures(const RunRecords& run);

/// The `Loops` of assets/run_loops.js, or null without two whole loops after the first.
Json loops_json(const RunRecords& run);

/// The first leg's field on the line through the goal, at right angles to the goal's heading, for
/// as far as the field's level rises or falls. Each row has the level, the direction's parts along
/// the goal's heading and towards higher levels, and the curvature. It is empty without a level.
Json cross_section_json(const RunRecords& run);

/// A JSON list with each run's folder, its convergence figures and its field's cross-section.
std::string figures_json(std::span<const RunRecords> runs);

}  // namespace vfnav::report
