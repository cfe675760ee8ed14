// How much work a search spends on bettering its way. No clock is read, so plans repeat exactly.
#pragma once

#include "vfnav/motion.hpp"

namespace vfnav::route {

struct Effort {
  /// The vehicle drives on meanwhile, so a way that comes soon is worth more than the best one.
  static constexpr Effort urgent() {
    return {.cell_share = 0.7,
            .cell_halvings = 2,
            .heuristic_weight = 1.5,
            .longest_move = 3,
            .steps_with_quick_links = 300,
            .steps_after_a_find = 30,
            .steps_before_exploring = 80,
            .exploring_steps = 3,
            .margin_steps = 1,
            .work_at_full_margin = 3e4,
            .work_to_save_detour = 6e4,
            .smoothing_rounds = 1,
            .most_joints = 24,
            .first_nudge = 0.1,
            .nudge_sizes = 1,
            .nudge_rounds = 2,
            .smooths_with_quick_links = true};
  }

  /// The widest cell of the heuristic on a large map, over the distance that the body's core keeps
  /// from obstacles. Above 0.7, the heuristic could pass through a thin wall.
  double cell_share = 0.5;
  int cell_halvings = 0;          ///< to find out whether a cell beside an obstacle has any room
  double heuristic_weight = 1.2;  ///< a little off the best, and many times quicker than 1
  double longest_move = 1;        ///< in strides, far from any obstacle
  /// A quick link between two states in the same gear keeps to that gear.
  int steps_with_quick_links = 0;
  int steps_after_a_find = 150;      ///< to better the first way that is found
  int steps_before_exploring = 300;  ///< most searches are over by then
  int exploring_steps = 1;           ///< for each step that follows the heuristic, after that

  int margin_steps = 3;  ///< from the margin to the least margin
  /// As in Search::work. A search that takes more is mostly stuck at a gap that is only just too
  /// narrow, so it starts again with a smaller margin.
  double work_at_full_margin = unlimited;
  double work_to_save_detour = unlimited;  ///< for a search that has a way to fall back on

  int smoothing_rounds = 2;
  double most_joints = 40;
  double first_nudge = 0.2;  ///< rad and turning radii, by which joints are moved
  int nudge_sizes = 3;       ///< each is half of the one before
  int nudge_rounds = 8;      ///< for each joint and size
  bool smooths_with_quick_links = false;
};

}  // namespace vfnav::route
