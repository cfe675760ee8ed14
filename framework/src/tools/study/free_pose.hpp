// Samples a start or a waypoint from the free space of the trial's own map and obstacles.
#pragma once

#include "study/sampler.hpp"

namespace vfnav::study {

/// From an entry such as `start: {free_pose: {distance: 1.6}}`. Throws InputError.
Sampler sample_free_pose(const config::Section& entry);

}  // namespace vfnav::study
