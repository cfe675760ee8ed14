// Hybrid A*, after Dolgov, Thrun, Montemerlo and Diebel, "Practical search techniques in path
// planning for autonomous driving", 2008. Here curvature is part of the state and the moves are
// clothoids, so whatever it finds can be driven as it is.
#pragma once

#include <cstdint>
#include <queue>
#include <unordered_map>
#include <vector>

#include "heuristic.hpp"

namespace vfnav::route {

/// One step at a time, so that a search from each end can run side by side.
class Search {
 public:
  struct Settings {
    PlanSettings steering{};
    double stride = 1;  ///< m, of a move
  };

  /// `heuristic` leads to `to`. It and `space` must outlive the search.
  Search(const FreeSpace& space, Heuristic& heuristic, const Settings& settings,
         const PathPoint& from, const PathPoint& to);

  /// Expands the most promising state. False once none is left that could better the best way.
  bool step();

  /// Of the best way so far; unlimited if there is none.
  double cost() const { return best_cost_; }
  /// Only if there is a way.
  Chain chain() const;

 private:
  struct Node {
    PathPoint point{};
    double cost = 0;
    std::uint32_t parent = 0;
  };
  using Entry = std::pair<double, std::uint32_t>;

  Connection move(double from_curvature, double to_curvature) const;
  std::uint64_t key_of(const PathPoint& point) const;
  void try_to_finish(std::uint32_t index);
  void branch(std::uint32_t index);

  const FreeSpace* space_;
  Heuristic* heuristic_;
  Settings settings_;
  PathPoint to_;
  std::vector<Node> nodes_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  std::unordered_map<std::uint64_t, std::uint32_t> holders_;  ///< each cell's cheapest node
  std::size_t steps_ = 0;

  double best_cost_ = unlimited;
  std::uint32_t best_node_ = 0;
  Edge last_edge_;
};

}  // namespace vfnav::route
