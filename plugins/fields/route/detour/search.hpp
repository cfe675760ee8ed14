// Searches from both ends at once, since a way out of a corner is found far sooner than a way in,
// and so is the lack of one.
#pragma once

#include "../gears/open_plan.hpp"
#include "gates.hpp"
#include "tree.hpp"

namespace vfnav::route {

class Search {
 public:
  enum class Verdict { found, no_way_out, no_way_in, too_long };

  struct Ends {
    DriveState start{};
    std::span<const Ending> endings{};  ///< at least one, and all of them free
    Heuristic* to_goal = nullptr;
    Heuristic* to_start = nullptr;
  };

  /// `steering` is for the link between the trees. `space` and what `ends` points to must outlive
  /// the search.
  Search(const FreeSpace& space, const Ends& ends, const Tree::Settings& settings,
         const PlanSettings& steering);

  /// A step expands two nodes. The search may take `usual_steps`, and more while it finds new
  /// regions or one tree is shut in, but it ends at `most_work`. No clock bounds it, so it repeats
  /// exactly.
  Verdict run(int usual_steps, double most_work);

  /// So far, in units of roughly 0.1 µs.
  double work() const;
  static constexpr double work_per_step = 130;  ///< besides gaps and links

  /// These three are for a way that was found. Its chain leads to the entry of its ending.
  double cost() const { return best_.cost; }
  Chain chain() const;
  const Ending& ending() const { return endings_[backward_.root_of(best_.to)]; }

 private:
  /// A link from a node of the forward tree to one of the backward tree.
  struct Meeting {
    Tree::Index from = 0;
    Tree::Index to = 0;
    Edge edge{};
    double cost = unlimited;  ///< of the whole way
  };

  /// False if the tree has no node left that could better the best way.
  bool grow(Tree& tree);
  void improve();
  bool backs_blindly() const;
  void try_gates(Tree::Index index);
  void try_to_meet(const Tree& tree, Tree::Index index);
  void try_link(Tree::Index from, Tree::Index to, double longest);

  const FreeSpace& space_;
  std::span<const Ending> endings_;
  Tree::Settings settings_;
  PlanSettings steering_;
  std::int64_t gaps_before_;
  Tree forward_;
  Tree backward_;
  std::vector<Gate> gates_;
  std::vector<double> gate_costs_;  ///< of the cheapest way to each gate so far
  int steps_ = 0;
  int links_tried_ = 0;
  Meeting best_;
};

}  // namespace vfnav::route
