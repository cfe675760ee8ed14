#include "chain.hpp"

#include "../gears/connections.hpp"

namespace vfnav::route {

GearCosts keeping_gear(const GearCosts& costs, const DriveState& from, const DriveState& to) {
  const bool keeps = from.gear && from.gear == to.gear && from.gear != Gear::turn_in_place;
  return keeps ? costs.only(*from.gear) : costs;
}

Link link(const DriveState& from, const DriveState& to, const FreeSpace& space,
          const PlanSettings& steering, const GearCosts& costs, double most) {
  constexpr int most_tried = 3;
  Link best;
  Connections connections(from, to, steering, costs, most);
  for (int tried = 0; tried < most_tried; ++tried) {
    std::optional<Manoeuvre> steps = connections.next(most);
    if (!steps) break;
    const double extra = costs.extra(*steps);
    const double stops = costs.at_ends(from, *steps, to);
    const double cost = extra + space.cost(from.point, *steps, most - extra - stops);
    if (cost + stops >= most) continue;
    most = cost + stops;
    best = {{from.point, std::move(*steps), cost}, most};
  }
  return best;
}

}  // namespace vfnav::route
