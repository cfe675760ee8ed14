// The scenario keys of the field `route`. The plugin derives those that are left out.
#pragma once

#include "vfnav/parameter.hpp"

namespace vfnav::route {

struct RouteKeys {
  std::optional<double> curvature_share;
  std::optional<double> transition;
  std::optional<double> final_straight;
  double gamma = 0.5;
  std::optional<double> width;
  std::optional<double> max_offset;
  std::optional<double> margin;
  std::optional<double> least_margin;
  double reverse_cost = 1.5;
  double cusp_cost = 1;
  double turn_cost = 0.25;
  double tight_share = 0.95;

  Parameters declare() {
    return {
        {.name = "curvature_share",
         .value = &curvature_share,
         .range = from_to(0.1, 0.99),
         .help = "The fraction of the vehicle's curvature limit that the planned path uses. The "
                 "rest is reserved for feedback. By default it is 0.8, or 0.9 for an ideal vehicle "
                 "that can reverse or is among obstacles"},
        {.name = "transition",
         .value = &transition,
         .unit = "m",
         .range = from_to(1e-4, 1e6),
         .help = "The distance over which the path's curvature rises from zero to its limit. By "
                 "default it is 0.75 turning radii, or more if the steering is slow. For an ideal "
                 "vehicle it is 0.5 turning radii, or 0.3 if that vehicle can reverse or is among "
                 "obstacles"},
        {.name = "final_straight",
         .value = &final_straight,
         .unit = "m",
         .range = from_to(0, 1e6),
         .help = "The length of the straight segment before each stop, and before a last waypoint "
                 "that has a heading. By default it is long enough for vehicle.response to settle"},
        {.name = "gamma",
         .value = &gamma,
         .range = strictly_between(0, 1),
         .help = "The convergence exponent (γ). With a lower value, the field meets the path more "
                 "abruptly"},
        {.name = "width",
         .value = &width,
         .unit = "m",
         .range = from_to(1e-3, 1e7),
         .help = "The width of the band in which the field turns onto the path. A wider band "
                 "converges more gently. By default it is 2 divided by the curvature that is "
                 "reserved for feedback"},
        {.name = "max_offset",
         .value = &max_offset,
         .unit = "m",
         .range = positive,
         .help = "The distance from the path beyond which route replans. By default it is half a "
                 "turning radius"},
        {.name = "margin",
         .value = &margin,
         .unit = "m",
         .range = from_to(1e-3, 1e4),
         .help = "The gap that the planned path keeps between the body and obstacles. By default "
                 "it is 0.1 times the turning radius or the body's width, whichever is larger, and "
                 "with a lidar or a live map at least 0.075 m"},
        {.name = "least_margin",
         .value = &least_margin,
         .unit = "m",
         .range = from_to(1e-4, 1e4),
         .help = "The smallest gap, to which the margin shrinks where no other path exists. By "
                 "default it equals `margin` if you give that. Otherwise it is 0.03 times the "
                 "turning radius or the body's width, whichever is larger (0.004 times for an "
                 "ideal vehicle), and with a lidar or a live map at least 0.025 m"},
        {.name = "reverse_cost",
         .value = &reverse_cost,
         .range = from_to(1, 1000),
         .help = "The planner's cost of one metre in reverse, in metres driven forward"},
        {.name = "cusp_cost",
         .value = &cusp_cost,
         .range = from_to(0.01, 1000),
         .help = "The planner's cost of a change between forward and reverse, in turning radii "
                 "driven forward. Starting or ending a turn in place costs a quarter of this"},
        {.name = "turn_cost",
         .value = &turn_cost,
         .range = from_to(0.01, 1000),
         .help = "The planner's cost of turning in place by one radian, in turning radii driven "
                 "forward"},
        {.name = "tight_share",
         .value = &tight_share,
         .range = from_to(0.1, 0.99),
         .help = "The fraction of the curvature limit that replaces a lower curvature_share where "
                 "that avoids a loop, or where obstacles leave no other path"}};
  }
};

}  // namespace vfnav::route
