// The path trackers that `precise` is compared with; see docs/reference/baselines.md.
#include "pure_pursuit.hpp"
#include "stanley.hpp"

VFNAV_EXPORT(vfnav::plugin<vfnav::trackers::PurePursuit>(
                 "pure_pursuit", "Baseline: regulated pure pursuit of route's path, as in Nav2"),
             vfnav::plugin<vfnav::trackers::Stanley>(
                 "stanley",
                 "Baseline: the Stanley controller of Hoffmann and others, on route's path"))
