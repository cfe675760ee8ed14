// One half of the search: hybrid A*, after Dolgov, Thrun, Montemerlo and Diebel, "Practical search
// techniques in path planning for autonomous driving", 2008. Here curvature and gear are part of
// the state and the moves are clothoids, so whatever it finds can be driven as it is.
//
// A tree that grows from the goal retraces the motion. It has the opposite gears, but the same
// headings, so that it meets obstacles with the true side of the body.
#pragma once

#include <cstdint>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "chain.hpp"
#include "heuristic.hpp"

namespace vfnav::route {

class Tree {
 public:
  using Index = std::uint32_t;

  struct Settings {
    PlanSettings steering{};  ///< of the moves
    GearCosts costs{};
    double stride = 1;             ///< m, of a move
    double shortest_move = 0;      ///< m, where an obstacle cuts it short
    double most_cost = unlimited;  ///< of a way that is of any use
    Gear backing = Gear::reverse;  ///< as in FreeSpace::Probe
  };

  struct Node {
    DriveState state{};
    double cost = 0;
    double gap = 0;
    Index parent = 0;            ///< itself, for a root
    std::array<Step, 2> move{};  ///< from the parent: steering, and then holding
    bool cornered = false;       ///< an obstacle ended its move, so it must change gear
    bool closed = false;         ///< it has been expanded, or a cheaper node has taken its cell
  };

  /// `heuristic` leads to the other end. It and `space` must outlive the tree.
  Tree(const FreeSpace& space, Heuristic& heuristic, const Settings& settings)
      : space_(&space), heuristic_(&heuristic), settings_(settings) {}

  /// Roots are added first, so they are numbered from 0.
  void add_root(const DriveState& state, double cost);

  /// Adds a node at the end of `steps`, which lead on from `parent` and are known to be free.
  void graft(Index parent, std::span<const Step> steps);

  /// Expands the node with the lowest estimate, unless that is `bound` or more.
  std::optional<Index> expand_cheapest(double bound);

  /// Expands a node in the most promising of the regions that have had the fewest expansions. That
  /// leads the tree out of places where the heuristic misleads it, with long moves, in a time that
  /// grows only with the area of the map.
  std::optional<Index> expand_least_explored();

  const Node& operator[](Index index) const { return nodes_[index]; }
  /// The cheapest node that has about this position and heading.
  std::optional<Index> cheapest_near(const PathPoint& pose) const;
  double cost_to_go(const PathPoint& pose) const;

  std::size_t region_count() const { return regions_.size(); }

  /// The moves from its root to `index`.
  Chain chain_to(Index index) const;
  Index root_of(Index index) const;

 private:
  template <class Entry>
  using LeastFirst = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;
  using Queue = LeastFirst<std::pair<double, Index>>;  ///< of nodes, by their estimates

  struct Region {
    Index cheapest = 0;
    int expansions = 0;
    Queue open{};
  };

  void expand(Index index, double stride);
  /// False if an obstacle is in the way.
  bool drive(Index parent, Gear gear, double curvature, double stride);
  void turn_in_place(Index parent);
  bool displaces(const Node& node, const Node& holder) const;
  void add(const Node& node);
  void enqueue(const Node& node, double estimate);
  void offer(Index number);
  std::uint64_t cell_of(const Node& node) const;
  std::uint64_t region_of(const PathPoint& pose) const;

  const FreeSpace* space_;
  Heuristic* heuristic_;
  Settings settings_;
  std::vector<Node> nodes_;
  Queue open_;
  std::unordered_map<std::uint64_t, Index> holders_;  ///< each cell's cheapest node
  std::unordered_map<std::uint64_t, Index> region_indices_;
  std::vector<Region> regions_;
  /// Those that have open nodes, by their expansions and then by the estimate of their best node.
  LeastFirst<std::tuple<int, double, Index>> open_regions_;
};

}  // namespace vfnav::route
