#include "search.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

constexpr double heuristic_weight = 1.2;  // a little off the best, and many times quicker

}  // namespace

Search::Search(const FreeSpace& space, Heuristic& heuristic, const Settings& settings,
               const PathPoint& from, const PathPoint& to)
    : space_(&space),
      heuristic_(&heuristic),
      settings_(settings),
      to_(to),
      nodes_{{.point = from}} {
  holders_[key_of(from)] = 0;
  open_.emplace(0, 0);
}

bool Search::step() {
  while (!open_.empty() && open_.top().first < best_cost_) {
    const std::uint32_t index = open_.top().second;
    open_.pop();
    if (holders_[key_of(nodes_[index].point)] != index) continue;
    try_to_finish(index);
    branch(index);
    ++steps_;
    return true;
  }
  return false;
}

/// Steers at the full sharpness, and holds for what is left of the stride.
Connection Search::move(double from_curvature, double to_curvature) const {
  Connection way;
  way.add({std::abs(to_curvature - from_curvature) / settings_.steering.sharpness, to_curvature});
  way.add({settings_.stride - way.length(), to_curvature});
  return way;
}

/// Position in cells that a stride always leaves, heading in steps that the gentlest turn does, and
/// the side steered to. Cells a million apart share a key, which no search spans.
std::uint64_t Search::key_of(const PathPoint& point) const {
  const Vec2 cell = (point.position - nodes_.front().point.position) / (0.7 * settings_.stride);
  const double turn = settings_.stride * settings_.steering.curvature / 2;
  const double side = point.curvature / settings_.steering.curvature;
  const auto bits = [](double value, unsigned count) {
    return static_cast<std::uint64_t>(std::llround(value)) & ((std::uint64_t{1} << count) - 1);
  };
  return bits(cell.x, 20) << 44U | bits(cell.y, 20) << 24U |
         bits(angle_of(point.tangent) / turn, 20) << 4U | bits(1.2 * side, 4);
}

/// A connection costs as much as several moves, so it is tried mostly with the target in sight.
void Search::try_to_finish(std::uint32_t index) {
  const Node& node = nodes_[index];
  const double direct_distance = norm(to_.position - node.point.position);
  const bool in_sight =
      heuristic_->cost_from(node.point.position) < 1.2 * direct_distance + 4 * settings_.stride;
  if (steps_ % (in_sight ? 1 + steps_ / 4000 : 16) != 0) return;
  const Connection way = connect(node.point, to_, settings_.steering);
  if (node.cost + way.length() >= best_cost_) return;
  const Edge edge = space_->edge(node.point, way, best_cost_ - node.cost);
  if (edge.cost == unlimited) return;
  best_cost_ = node.cost + edge.cost;
  best_node_ = index;
  last_edge_ = edge;
}

void Search::branch(std::uint32_t index) {
  const Node node = nodes_[index];
  const double tightest = settings_.steering.curvature;
  for (const double share : {0.0, 0.5, -0.5, 1.0, -1.0}) {
    if (std::abs(share * tightest - node.point.curvature) > 1.01 * tightest) continue;
    Node next{.point = node.point, .parent = index};
    const Connection way = move(node.point.curvature, share * tightest);
    next.cost = node.cost + space_->follow(next.point, way.pieces());
    if (next.cost == unlimited) continue;
    const double to_go = heuristic_->cost_from(next.point.position);
    if (to_go == unlimited) continue;

    const auto fresh = static_cast<std::uint32_t>(nodes_.size());
    const auto [holder, vacant] = holders_.try_emplace(key_of(next.point), fresh);
    // Only a clear gain displaces a node, as its cell may have been expanded already.
    if (!vacant && nodes_[holder->second].cost < next.cost + settings_.stride) continue;
    holder->second = fresh;
    nodes_.push_back(next);
    open_.emplace(next.cost + heuristic_weight * to_go, fresh);
  }
}

Chain Search::chain() const {
  Chain edges{last_edge_};
  for (std::uint32_t index = best_node_; index != 0; index = nodes_[index].parent) {
    const Node& node = nodes_[index];
    const Node& parent = nodes_[node.parent];
    edges.push_back({parent.point, move(parent.point.curvature, node.point.curvature),
                     node.cost - parent.cost});
  }
  std::reverse(edges.begin(), edges.end());
  return edges;
}

}  // namespace vfnav::route
