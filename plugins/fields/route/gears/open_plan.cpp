#include "open_plan.hpp"

#include <algorithm>

#include "../pose_plan.hpp"
#include "connections.hpp"

namespace vfnav::route {
namespace {

class OpenPlanner {
 public:
  OpenPlanner(const DriveState& start, const SteeringRange& range, const GearCosts& costs)
      : start_(start), range_(range), costs_(costs) {}

  OpenPlan plan(const Target& target) {
    if (target.stop) try_without_steering(target);
    if (target.tolerance.heading < pi) {
      try_in_one_gear(target);
      if (costs_.changes_gear()) try_connections(target);
    } else {
      try_any_heading(target);
    }
    return std::move(best_);
  }

 private:
  bool may_arrive_in(Gear gear, const Target& target) const {
    return costs_.drives(gear) && (gear == Gear::forward || target.stop);
  }

  void offer(Manoeuvre steps, const Target& target, double penalty = 0) {
    const DriveState end{target.point, target.stop ? std::nullopt : std::optional(Gear::forward)};
    const double cost = costs_.total(start_, steps, end) + penalty;
    if (cost < best_.cost || best_.cost == unlimited) best_ = {std::move(steps), cost};
  }

  /// A goal that is a hair to one side is not worth a cusp, nor a turn toward it.
  void try_without_steering(const Target& target) {
    const PathPoint& from = start_.point;
    const Vec2 between = target.point.position - from.position;
    const double ahead = dot(between, from.tangent);
    const Gear gear = ahead < 0 ? Gear::reverse : Gear::forward;
    const bool there = norm(between) <= target.tolerance.position / 2;
    const double turn = std::abs(angle_between(from.tangent, target.point.tangent));
    const bool aligned = target.tolerance.heading >= pi || turn <= target.tolerance.heading / 2;
    if (!costs_.changes_gear() || (!aligned && !costs_.turns_in_place())) return;
    if (std::abs(cross(from.tangent, between)) > target.tolerance.position / 2) return;
    if (!there && (std::abs(ahead) * range_.usual.curvature > 1 || !costs_.drives(gear))) return;
    Manoeuvre steps;
    if (!there) steps.push_back({gear, std::abs(ahead)});
    if (!aligned) turn_between(steps, from.tangent, target.point.tangent);
    offer(steps, target);
  }

  void try_in_one_gear(const Target& target) {
    for (const Gear gear : {Gear::forward, Gear::reverse}) {
      if (!may_arrive_in(gear, target)) continue;
      const PathPoint from = travelled_in(gear, start_);
      // A vehicle with a response cannot slow down for harder steering into a goal that it passes.
      SteeringRange range = range_;
      if (costs_.changes_gear() && !range.exact && !target.stop) range.hardest = range.usual;
      const auto [way, slowing] =
          plan_to_pose(from, as_travelled(target.point, gear), target.tolerance, range);
      offer(steps_of(way.pieces(), from.curvature, gear), target, slowing);
    }
  }

  void try_connections(const Target& target) {
    const double straight = range_.usual.final_straight;
    // On open ground there is room for all of the straight.
    for (const Ending& ending : list_endings(target, costs_, straight, straight)) {
      const double rest = ending.penalty + length_of(ending.straight);
      Connections connections(start_, ending.entry, range_.usual, costs_, best_.cost - rest);
      while (std::optional<Manoeuvre> steps = connections.next(best_.cost - rest)) {
        append(*steps, ending.straight);
        offer(std::move(*steps), target, ending.penalty);
      }
    }
  }

  void try_any_heading(Target target) {
    const Vec2 between = target.point.position - start_.point.position;
    for (const Gear gear : {Gear::forward, Gear::reverse}) {
      if (!may_arrive_in(gear, target)) continue;
      const PathPoint from = travelled_in(gear, start_);
      PlanSettings steering = range_.usual;
      steering.final_straight = std::min(steering.final_straight, norm(between) / 2);
      if (const auto way = connect_to_point(from, target.point.position, steering)) {
        offer(steps_of(way->pieces(), from.curvature, gear), target);
      }
      if (!costs_.turns_in_place()) continue;
      Manoeuvre steps;
      turn_between(steps, start_.point.tangent, sign_of(gear) * between);
      steps.push_back({gear, norm(between)});
      offer(steps, target);
    }
    if (costs_.turns_in_place()) return;
    constexpr int headings = 16;
    for (int index = 0; index < headings; ++index) {
      target.point = {target.point.position,
                      unit_vector(angle_of(between) + 2 * pi * index / headings)};
      try_connections(target);
    }
  }

  DriveState start_;
  const SteeringRange& range_;
  const GearCosts& costs_;
  OpenPlan best_;
};

}  // namespace

std::vector<Ending> list_endings(const Target& target, const GearCosts& costs, double wanted,
                                 double least) {
  const PathPoint& goal = target.point;
  const bool any_gear = target.stop && costs.changes_gear();
  if (goal.curvature != 0) wanted = least = 0;
  if (costs.changes_gear()) wanted = std::max(wanted, target.run_up);
  std::vector<Ending> endings;
  const auto add = [&](Gear gear, double length) {
    // Without its straight, an approach may well miss, and then costs two cusps and two straights.
    const double penalty = length < wanted ? (1 - length / wanted) * 2 * (costs.cusp + wanted) : 0;
    Ending& ending = endings.emplace_back();
    ending = {{advance(goal, 0, -sign_of(gear) * length), gear}, {}, penalty};
    if (length > 0) ending.straight.push_back({gear, length, goal.curvature, goal.curvature});
    if (length == 0 && any_gear) ending.entry.gear.reset();
  };
  add(Gear::forward, wanted);
  if (!any_gear || wanted == 0) return endings;

  if (costs.has_cusps()) add(Gear::reverse, wanted);
  for (const double share : {0.5, 0.25, 0.125}) {
    for (const Gear gear : {Gear::forward, Gear::reverse}) {
      if (costs.drives(gear) && share * wanted > least) add(gear, share * wanted);
    }
  }
  if (least == 0) add(Gear::forward, 0);
  // A turn in place sets the heading better than any straight does.
  if (costs.turns_in_place()) endings.push_back({{goal, Gear::turn_in_place}});
  return endings;
}

OpenPlan plan_on_open_ground(const DriveState& start, const Target& target,
                             const SteeringRange& range, const GearCosts& costs) {
  return OpenPlanner(start, range, costs).plan(target);
}

}  // namespace vfnav::route
