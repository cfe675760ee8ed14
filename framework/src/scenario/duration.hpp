// `mission.duration`: a mission that lasts for a time, and usually has no goal.
#pragma once

#include "scenario/scenario.hpp"

namespace vfnav::scenario {

/// Once the mission's own keys and any path are read. Throws InputError.
void read_duration(const config::Section& mission, const Law& law, Scenario& scenario);

/// Once the mission is read: refuses a stated timeout that would cut the duration short.
void check_duration_against_timeout(const config::Section& top, const Scenario& scenario);

/// Removes the keys that mean nothing to `mission`, because it has no goal.
void leave_out_goal_keys(const Mission& mission, Parameters& keys);

/// Whether the field's directions change when only its goal does. It plans the field twice, and is
/// false if that fails.
bool field_uses_goal(const Scenario& scenario);

}  // namespace vfnav::scenario
