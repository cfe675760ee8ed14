// What a run's page plays back of scans, hidden obstacles, plans and waits.
#pragma once

#include "report/page.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::report {

/// Null for a run that has none of them. Positions are from the corner of `view`. If the file of
/// scans or of plans cannot be read, it warns and leaves those out.
Json live_picture(const std::filesystem::path& folder, const scenario::Scenario& scenario,
                  const Box& view);

}  // namespace vfnav::report
