// Spreads a study's runs over threads.
#pragma once

#include <functional>

#include "study/trial.hpp"

namespace vfnav::study {

/// Does each run whose index is `wanted`, until all are done or a signal comes. `deliver` hears of
/// each as it ends, from one thread at a time. With `threads` 0 it uses every core that it may.
/// `must_stop` ends the study as a signal does, and any of the threads may call it.
void run_trials(const Study& study, const plugins::Registry& registry, int threads,
                const std::function<bool(std::size_t index)>& wanted,
                const std::function<void(const TrialRows&)>& deliver,
                const std::function<bool()>& must_stop = {});

}  // namespace vfnav::study
