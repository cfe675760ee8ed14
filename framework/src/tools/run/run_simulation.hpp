// A scenario in simulation, with its log.
#pragma once

#include <functional>

#include "metrics/summary.hpp"
#include "record/provenance.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::run {

/// Runs until there is an outcome or a signal, or `must_stop` says so, writing log.csv into
/// `folder`. After a crash that is reported, it writes summary.json too, with `provenance`. Throws
/// text::OutputError.
metrics::Summary run_simulation(const scenario::Scenario& scenario,
                                const std::filesystem::path& folder,
                                const record::Provenance& provenance,
                                const std::function<bool()>& must_stop = {});

}  // namespace vfnav::run
