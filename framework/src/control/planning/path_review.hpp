// Checks what is left of a planned path against obstacles that were not known when it was planned.
#pragma once

#include <memory>
#include <optional>

#include "control/planning/planned_path.hpp"
#include "control/surroundings.hpp"

namespace vfnav::control {

class PathReview {
 public:
  struct Finding {
    bool narrowed = false;          ///< somewhere the body has lost much of its planned gap
    bool too_tight = false;         ///< and so little is left that the guard may not let it pass
    std::optional<Vec2> blocked{};  ///< the first place where it would touch
    double distance = 0;            ///< m along the path to the first narrowed place
  };

  /// `obstacles` are those that the path was planned among.
  PathReview(std::shared_ptr<const PlannedPath> path, const map::Snapshot& obstacles);

  /// The vehicle has come to `position`, in `gear`. What lies behind it no longer counts.
  void advance_to(Vec2 position, Gear gear);

  Finding check(const map::Snapshot& obstacles) const;

  /// From now on, the gaps among `obstacles` count as the planned ones.
  void accept(const map::Snapshot& obstacles);

  /// The path begins in reverse, and within `reach` m leads into space that nothing has seen.
  bool reverses_into_unseen(const map::Snapshot& obstacles, double reach) const;

  /// m that are left, and `stop_cost` m more for each change of gear.
  double cost_to_go(double stop_cost) const;

 private:
  double gap_at(std::size_t index, const map::Snapshot& obstacles) const;

  std::shared_ptr<const PlannedPath> path_;
  double ample_;                      ///< m: a gap that is wide enough, whatever was planned
  std::vector<double> planned_gaps_;  ///< m, at each point; at most `ample_`
  std::size_t index_ = 0;             ///< of the point that the vehicle has reached
};

}  // namespace vfnav::control
