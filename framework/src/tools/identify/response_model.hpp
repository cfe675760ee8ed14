// Plays a drive's commands through the response model. Each misfit is model minus measurement.
#pragma once

#include "identify/fit.hpp"
#include "identify/least_squares.hpp"

namespace vfnav::identify {

/// In m/s, one for each measured speed. Commands slower than `dead_band` count as zero.
Numbers speed_misfits(const Drive& drive, const Fit& fit, double dead_band);

/// In rad, one for each pose of `stretches`.
Numbers heading_misfits(const Drive& drive, const std::vector<Stretch>& stretches, const Fit& fit);

}  // namespace vfnav::identify
