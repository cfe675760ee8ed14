#include "node_search.hpp"

#include <algorithm>
#include <utility>

#include "passage.hpp"

namespace vfnav::route {
namespace {

// Costs, in radii of the usual turn. A loop costs about 9.
constexpr double turning_cost = 0.3;  // for each rad
constexpr double swing_cost = 0.3;    // for steering from straight to the usual curvature
// For each square radius beside a leg. With much more, a jog in a line would be driven as a loop.
constexpr double area_cost = 6;
constexpr double crossing_cost = 30;  // for a way between two legs that crosses itself
constexpr double miss_cost = 1e6;     // more than any loop, since a missed point needs one anyway
constexpr double aiming_cost = 0.5;   // for ending beside the last point
constexpr double detour_cost = 3;     // where the straight leg is blocked
constexpr double cramped_cost = 12;   // for a detour where it is not
constexpr double last_resort_cost = 1e4;  // for one that gives up a leg which swerves should clear

struct Effort {
  double tighter;
  double sharper;
  double cost;
};
constexpr std::array<Effort, 4> efforts{{{0, 0, 0}, {0.5, 0.33, 2}, {1, 0.67, 3}, {1, 1, 4}}};

// A way begins at most this far back, in radii and in nodes. The widest useful turn spans less.
constexpr double longest_span = 10.5;
constexpr std::size_t most_predecessors = 24;

class NodeSearch {
 public:
  NodeSearch(const Polyline& line, const std::vector<Node>& nodes, const SteeringRange& range,
             bool hard, const FreeSpace* space)
      : line_(line),
        nodes_(nodes),
        range_(range),
        hard_(hard),
        space_(space),
        radius_(1 / range.usual.curvature),
        reached_(nodes.size()) {
    reached_.front().cost = 0;
  }

  NodeChain run() {
    std::size_t best = 0;
    for (std::size_t to = 1; to < nodes_.size(); ++to) {
      if (nodes_[to].penalty == unlimited) continue;
      reach(to);
      const bool last = nodes_[to].next == line_.points.size();
      if (last && reached_[to].cost < (best > 0 ? reached_[best].cost : unlimited)) best = to;
    }
    return chain_to(best);
  }

 private:
  struct Reached {
    double cost = unlimited;
    std::size_t from = 0;
    Connection way{};
    std::size_t missed = 0;
    bool blocked = false;
  };

  /// A stop is never passed over. Nor is a pose, unless that saves a loop.
  bool must_visit(std::size_t point) const {
    const Polyline::Point& passed = line_.points[point];
    return passed.stop || (passed.key && passed.tangent && !hard_);
  }

  /// The nodes that a way to `to` may begin at, each with a lower bound on the cost through it.
  std::vector<std::pair<double, std::size_t>> predecessors(std::size_t to) const {
    const Node& node = nodes_[to];
    std::size_t earliest = node.own_point();
    while (earliest > line_.passed && !must_visit(earliest - 1)) --earliest;
    std::vector<std::pair<double, std::size_t>> found;
    std::optional<double> nearest;  // the station just before, which is always tried
    for (std::size_t from = to; from-- > 0 && nodes_[from].next >= earliest;) {
      const Node& other = nodes_[from];
      if (other.next > node.own_point() || reached_[from].cost == unlimited) continue;
      if (!nearest) nearest = other.station;
      const bool needed =
          other.station == *nearest || (space_ != nullptr && are_neighbours(other, node));
      if (!needed && node.station - other.station > longest_span * radius_) continue;
      if (!needed && from > 0 && found.size() >= most_predecessors) continue;
      found.emplace_back(reached_[from].cost + norm(node.pose.position - other.pose.position),
                         from);
    }
    std::ranges::sort(found);
    return found;
  }

  /// They stand at two key points in a row, or at the start and the first.
  bool are_neighbours(const Node& from, const Node& to) const {
    if (from.kind == Node::Kind::on_leg || to.kind != Node::Kind::at_point) return false;
    for (std::size_t point = to.own_point(); point-- > from.next;) {
      if (line_.points[point].key) return false;
    }
    return true;
  }

  void reach(std::size_t to) {
    const Node& node = nodes_[to];
    const double slack =
        node.kind == Node::Kind::any_heading ? line_.points.back().allowed.position : 0;
    for (const auto& [bound, from] : predecessors(to)) {
      for (const Effort& effort : std::span(efforts).first(hard_ ? efforts.size() : 1)) {
        const double price = node.penalty + effort.cost * radius_;
        if (bound - slack + price >= reached_[to].cost) break;
        PlanSettings settings = range_.at(effort.tighter, effort.sharper, 0);
        settings.final_straight = node.final_straight;
        if (from == 0)
          settings.sharpness = std::min(settings.sharpness, range_.sharpness_from_start);
        node.kind == Node::Kind::any_heading ? try_any_heading(from, to, settings, price)
                                             : try_ways(from, to, settings, price);
      }
      if (space_ != nullptr && are_neighbours(nodes_[from], node)) try_detour(from, to);
    }
  }

  void try_ways(std::size_t from, std::size_t to, const PlanSettings& settings, double price) {
    const PathPoint& begin = nodes_[from].pose;
    const PathPoint& end = nodes_[to].pose;
    if (const auto way = round_corner(begin, end, settings)) {
      offer(from, to, *way, price);
      if (way->pieces().size() == 1) return;  // nothing betters a straight
    }
    if (const auto way = widest_turn(begin, end, settings)) offer(from, to, *way, price);
    if (const auto way = connect_gently(begin, end, settings)) offer(from, to, *way, price);
    offer(from, to, connect(begin, end, settings), price);
  }

  void try_any_heading(std::size_t from, std::size_t to, const PlanSettings& settings,
                       double price) {
    const PathPoint& begin = nodes_[from].pose;
    const Polyline::Point& point = line_.points.back();
    if (const auto way = connect_to_point(begin, point.position, settings))
      offer(from, to, *way, price);
    if (!hard_) return;
    // A point just inside a turning circle is within the tolerance of that circle.
    price += aiming_cost * radius_;
    for (const double side : {1, -1}) {
      const Vec2 outward =
          point.position - (begin.position + side / settings.curvature * left_of(begin.tangent));
      if (norm(outward) == 0) continue;
      const Vec2 aim = point.position + point.allowed.position / norm(outward) * outward;
      if (const auto way = connect_to_point(begin, aim, settings)) offer(from, to, *way, price);
    }
    const Connection straight = straight_on(begin, point.position, settings.sharpness);
    if (norm(end_of(begin, straight).position - point.position) <= 1.25 * point.allowed.position)
      offer(from, to, straight, price);
  }

  void offer(std::size_t from, std::size_t to, const Connection& way, double price) {
    const Node& begin = nodes_[from];
    const double turning = way.turning(begin.pose.curvature);
    double cost = reached_[from].cost + price + way.length() + turning_cost * radius_ * turning;
    double curvature = begin.pose.curvature;
    for (const Piece& piece : way.pieces()) {
      cost += swing_cost * radius_ * radius_ *
              std::abs(piece.end_curvature - std::exchange(curvature, piece.end_curvature));
    }
    // A turn between two rows stays under both bounds, however far it swings out.
    const double net_turn = std::abs(way.net_turn(begin.pose.curvature));
    const bool crosses_itself = net_turn > 1.3 * pi || turning - net_turn > 1.5 * pi;
    if (crosses_itself && line_.points[nodes_[to].own_point()].weight > 0)
      cost += crossing_cost * radius_;
    if (cost >= reached_[to].cost) return;
    const Passage passage =
        drive_past(line_, begin.pose, way, begin.next, nodes_[to].own_point(), radius_);
    cost += area_cost * passage.area / radius_ +
            miss_cost * radius_ * static_cast<double>(passage.missed);
    if (space_ != nullptr && cost < reached_[to].cost)
      cost += space_->cost(begin.pose, steps_of(way.pieces(), begin.pose.curvature)) - way.length();
    if (cost < reached_[to].cost) reached_[to] = {cost, from, way, passage.missed};
  }

  /// The detour itself is too slow to search for here, so its cost is judged by its ends.
  void try_detour(std::size_t from, std::size_t to) {
    const Node& begin = nodes_[from];
    const Node& end = nodes_[to];
    const Polyline::Point& point = line_.points[end.own_point()];
    const auto angle = [](Vec2 a, Vec2 b) { return std::abs(angle_between(a, b)); };
    const double misaligned =
        angle(end.pose.tangent, point.entry) +
        (from > 0 ? angle(begin.pose.tangent, line_.points[begin.own_point()].exit) : 0);
    const double otherwise = point.swerves.empty() ? cramped_cost : last_resort_cost;
    const double cost = reached_[from].cost + end.penalty +
                        1.5 * norm(end.pose.position - begin.pose.position) +
                        radius_ * ((point.blocked ? detour_cost : otherwise) + 2 * misaligned);
    if (cost >= reached_[to].cost) return;
    PlanSettings settings = range_.usual;
    settings.final_straight = end.final_straight;
    reached_[to] = {cost, from, connect(begin.pose, end.pose, settings), 0, true};
  }

  NodeChain chain_to(std::size_t last) const {
    NodeChain chain;
    double following = 0;
    for (std::size_t to = last; to > 0; to = reached_[to].from) {
      const Reached& reached = reached_[to];
      const Node& from = nodes_[reached.from];
      chain.links.push_back({from, nodes_[to], reached.way, reached.blocked});
      const double turning = reached.way.turning(from.pose.curvature);
      chain.turning += turning;
      chain.missed += reached.missed;
      // A loop may have a node in its middle, so two ways in a row are added up.
      chain.most_turning =
          std::max(chain.most_turning, turning + std::exchange(following, turning));
    }
    std::reverse(chain.links.begin(), chain.links.end());
    return chain;
  }

  const Polyline& line_;
  const std::vector<Node>& nodes_;
  const SteeringRange& range_;
  bool hard_;
  const FreeSpace* space_;
  double radius_;
  std::vector<Reached> reached_;
};

}  // namespace

NodeChain search_nodes(const Polyline& line, const std::vector<Node>& nodes,
                       const SteeringRange& range, bool hard, const FreeSpace* space) {
  return NodeSearch(line, nodes, range, hard, space).run();
}

}  // namespace vfnav::route
