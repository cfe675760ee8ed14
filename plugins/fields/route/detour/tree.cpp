#include "tree.hpp"

#include <algorithm>
#include <utility>

namespace vfnav::route {
namespace {

/// The nearest whole number, modulo 2 to the power of `count`.
std::uint64_t low_bits(double value, unsigned count) {
  const auto whole = static_cast<std::int64_t>(value + std::copysign(0.5, value));
  return static_cast<std::uint64_t>(whole) & ((std::uint64_t{1} << count) - 1);
}

/// Leaves the lowest 10 bits free. Cells a million apart share a key, which no search spans.
std::uint64_t key_of(Vec2 cell, double heading_step) {
  return low_bits(cell.x, 20) << 44U | low_bits(cell.y, 20) << 24U |
         low_bits(heading_step, 14) << 10U;
}

}  // namespace

void Tree::add_root(const DriveState& state, double cost) {
  const auto index = static_cast<Index>(nodes_.size());
  enqueue({.state = state, .cost = cost, .gap = space_->gap(state.point), .parent = index}, cost);
}

void Tree::graft(Index parent, std::span<const Step> steps) {
  const GearCosts& costs = settings_.costs;
  for (const Step& step : steps) {
    if (step.length == 0 && step.turn == 0) continue;
    const Node from = nodes_[parent];
    FreeSpace::Probe probe{from.state.point, from.gap, from.cost, settings_.backing};
    if (space_->sweep(probe, step) < 1) return;
    Node next{.state = {probe.point, step.gear}, .gap = probe.gap, .parent = parent};
    next.move = {{step, {step.gear, 0, step.end_curvature, step.end_curvature}}};
    next.cost = probe.cost + costs.extra(next.move) + costs.at_ends(from.state, next.move, {});
    if (&step == &steps.back()) return add(next);
    parent = static_cast<Index>(nodes_.size());
    nodes_.push_back(next);
  }
}

std::optional<Tree::Index> Tree::expand_cheapest(double bound) {
  while (!open_.empty() && open_.top().first < bound) {
    const Index index = open_.top().second;
    open_.pop();
    if (std::exchange(nodes_[index].closed, true)) continue;
    const double longest = space_->effort().longest_move * settings_.stride;
    expand(index, std::clamp(2 * nodes_[index].gap, settings_.stride, longest));
    return index;
  }
  return std::nullopt;
}

std::optional<Tree::Index> Tree::expand_least_explored() {
  if (!open_regions_.empty()) {
    const Index number = std::get<Index>(open_regions_.top());
    open_regions_.pop();
    Region& region = regions_[number];
    const Index index = region.open.top().second;
    region.open.pop();
    ++region.expansions;
    if (!region.open.empty()) offer(number);
    expand(index, 1 / settings_.steering.curvature);
    return index;
  }
  return std::nullopt;
}

void Tree::expand(Index index, double stride) {
  const DriveState state = nodes_[index].state;
  const bool cornered = nodes_[index].cornered;

  const double tightest = settings_.steering.curvature;
  bool hindered = cornered || nodes_[index].parent == index;
  for (const Gear gear : {Gear::forward, Gear::reverse}) {
    if (!settings_.costs.drives(gear) || (cornered && gear == state.gear)) continue;
    for (const double share : {0.0, 0.5, -0.5, 1.0, -1.0}) {
      const double swing = std::abs(share * tightest - state.point.curvature);
      if (gear == state.gear && share != 0 && swing > 1.01 * tightest) continue;
      if (!drive(index, gear, share * tightest, stride)) hindered = true;
    }
  }
  const bool just_turned = state.gear == Gear::turn_in_place && nodes_[index].parent != index;
  if (settings_.costs.turns_in_place() && hindered && !just_turned) turn_in_place(index);
}

/// Steers at the full sharpness, or at rest after a change of gear, and holds for what is left of
/// the stride.
bool Tree::drive(Index parent, Gear gear, double curvature, double stride) {
  const Node& from = nodes_[parent];
  const GearCosts& costs = settings_.costs;
  const double first = from.state.gear == gear ? from.state.point.curvature : curvature;
  const double ramp = std::abs(curvature - first) / settings_.steering.sharpness;
  Node next{.parent = parent,
            .move = {{{gear, ramp, first, curvature},
                      {gear, std::max(0.0, stride - ramp), curvature, curvature}}}};

  // Most moves end in a cell that is taken, which is found out sooner than whether they are free.
  next.state = {end_of(from.state.point, next.move), gear};
  const double gear_costs = costs.at_ends(from.state, next.move, {});
  next.cost = from.cost + gear_costs + costs.per_metre(gear) * length_of(next.move);
  if (const auto holder = holders_.find(cell_of(next));
      holder != holders_.end() && !displaces(next, nodes_[holder->second])) {
    return true;
  }

  FreeSpace::Probe probe{from.state.point, from.gap, from.cost, settings_.backing};
  for (Step& step : next.move) {
    if (next.cornered) step = {gear, 0, probe.point.curvature, probe.point.curvature};
    if (step.length == 0) continue;
    const double share =
        costs.changes_gear() ? space_->sweep_to_margin(probe, step) : space_->sweep(probe, step);
    next.cornered = share < 1;
    step = part_of(step, 0, share);
    probe.point.curvature = step.end_curvature;
  }
  const bool cut_short = next.cornered;
  if (cut_short && !(costs.changes_gear() && length_of(next.move) >= settings_.shortest_move)) {
    return false;
  }
  next.state = {probe.point, gear};
  next.gap = probe.gap;
  next.cost = probe.cost + costs.extra(next.move) + gear_costs;
  add(next);
  return !cut_short;
}

void Tree::turn_in_place(Index parent) {
  constexpr int steps = 8;  // in half a circle
  const Node from = nodes_[parent];
  for (const double side : {1, -1}) {
    FreeSpace::Probe probe{from.state.point, from.gap, from.cost};
    const Step step{.gear = Gear::turn_in_place, .turn = side * pi / steps};
    for (int count = 0; count < steps; ++count) {
      const double share = space_->sweep_to_margin(probe, step);
      if (share == 0) break;
      Node next{.state = {probe.point, step.gear}, .gap = probe.gap, .parent = parent};
      next.move = {{part_of(step, 0, count + share), {.gear = step.gear}}};
      next.cost = probe.cost + settings_.costs.extra(next.move) +
                  settings_.costs.at_ends(from.state, next.move, {});
      add(next);
      if (share < 1) break;
    }
  }
}

/// Only by a clear gain, as the cell may have been expanded already.
bool Tree::displaces(const Node& node, const Node& holder) const {
  return node.cost + settings_.stride <= holder.cost;
}

void Tree::add(const Node& node) {
  const double to_go = cost_to_go(node.state.point);
  if (node.cost + to_go >= settings_.most_cost) return;
  const auto fresh = static_cast<Index>(nodes_.size());
  const auto [holder, vacant] = holders_.try_emplace(cell_of(node), fresh);
  if (!vacant) {
    if (!displaces(node, nodes_[holder->second])) return;
    nodes_[std::exchange(holder->second, fresh)].closed = true;
  }
  enqueue(node, node.cost + (node.cornered ? settings_.costs.cusp : 0) +
                    space_->effort().heuristic_weight * to_go);
}

void Tree::enqueue(const Node& node, double estimate) {
  const auto index = static_cast<Index>(nodes_.size());
  nodes_.push_back(node);
  open_.emplace(estimate, index);
  const auto [entry, unseen] =
      region_indices_.try_emplace(region_of(node.state.point), static_cast<Index>(regions_.size()));
  if (unseen) regions_.push_back({.cheapest = index});
  Region& region = regions_[entry->second];
  if (node.cost < nodes_[region.cheapest].cost) region.cheapest = index;
  region.open.emplace(estimate, index);
  if (region.open.size() == 1) offer(entry->second);
}

void Tree::offer(Index number) {
  const Region& region = regions_[number];
  open_regions_.emplace(region.expansions, region.open.top().first, number);
}

/// Position in cells that a stride always leaves, heading in steps that the gentlest turn does, the
/// side steered to, and the gear. A move that is cut short gains little, as in a tight parking
/// space, so in a series of such moves the cells shrink: a move of l radii turns by l rad, and
/// steps aside by l² / 2 radii.
std::uint64_t Tree::cell_of(const Node& node) const {
  const PathPoint& point = node.state.point;
  const double tightest = settings_.steering.curvature;
  double side = 0.7 * settings_.stride;
  double turn = settings_.stride * tightest / 2;
  int level = 0;
  if (node.cornered) {
    const bool wriggles = nodes_[node.parent].cornered || nodes_[node.parent].parent == node.parent;
    level = std::clamp(-std::ilogb(length_of(node.move) * tightest), 1, wriggles ? 7 : 1);
    const double radii = std::ldexp(1, -level);
    side = std::max(radii * radii / (2 * tightest), settings_.shortest_move / 3);
    turn = radii / 3;
  }
  const double steered = node.cornered ? 0 : point.curvature / tightest;
  return key_of((point.position - nodes_.front().state.point.position) / side,
                angle_of(point.tangent) / turn) |
         low_bits(level, 3) << 6U | static_cast<std::uint64_t>(*node.state.gear) << 4U |
         low_bits(1.2 * steered, 4);
}

/// Squares of a turning radius, and eighths of a circle.
std::uint64_t Tree::region_of(const PathPoint& pose) const {
  const Vec2 offset = pose.position - nodes_.front().state.point.position;
  const Vec2 to = pose.tangent;
  const int eighth = (to.x < 0 ? 4 : 0) + (to.y < 0 ? 2 : 0) + (to.x * to.x < 0.5 ? 1 : 0);
  return key_of(settings_.steering.curvature * offset, eighth);
}

std::optional<Tree::Index> Tree::cheapest_near(const PathPoint& pose) const {
  const auto entry = region_indices_.find(region_of(pose));
  if (entry == region_indices_.end()) return std::nullopt;
  return regions_[entry->second].cheapest;
}

double Tree::cost_to_go(const PathPoint& pose) const {
  return heuristic_->cost_from(space_->settings().body.core_at(pose));
}

Chain Tree::chain_to(Index index) const {
  Chain edges;
  for (; nodes_[index].parent != index; index = nodes_[index].parent) {
    const Node& node = nodes_[index];
    const Node& parent = nodes_[node.parent];
    Edge edge{parent.state.point, {node.move.begin(), node.move.end()}};
    std::erase_if(edge.steps, [](const Step& step) { return step.length == 0 && step.turn == 0; });
    edge.cost = node.cost - parent.cost - settings_.costs.at_ends(parent.state, edge.steps, {});
    edges.push_back(std::move(edge));
  }
  std::ranges::reverse(edges);
  return edges;
}

Tree::Index Tree::root_of(Index index) const {
  while (nodes_[index].parent != index) index = nodes_[index].parent;
  return index;
}

}  // namespace vfnav::route
