// What a wind leaves of an aircraft's speed, turns and courses over the ground.
#pragma once

#include <optional>
#include <string>

#include "vfnav/motion.hpp"

namespace vfnav::control {

/// m/s: fast enough to make headway on every course, as far as `limits` allow.
double least_airspeed(const Limits& limits, double wind);

/// `limits` with min_speed raised to `airspeed`, and the wider turn that follows from it.
Limits no_slower_than(double airspeed, Limits limits);

/// `limits` on the course of `state`. Downwind, the same bank turns the track less.
Limits limits_on_course(const Limits& limits, const State& state);

/// The limits that hold on every course in a wind of this speed, in m/s.
Limits limits_in_wind(const Limits& stated, double wind);

/// `leg`, with limits that hold on every course in the wind of its start. Where the wind comes near
/// the goal's airspeed, that is raised.
Leg in_wind(Leg leg);

/// Why no flight leads from `state` to `goal`, if the wind is the cause.
std::optional<std::string> wind_forbids(const State& state, const Goal& goal, const Limits& limits);

}  // namespace vfnav::control
