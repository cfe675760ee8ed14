// How often the planner tries again among obstacles that change. Times are in s.
#pragma once

#include "vfnav/motion.hpp"

namespace vfnav::control {

class PlanSchedule {
 public:
  /// A search that fails takes long, so it is not repeated for every scan. A vehicle that brakes
  /// soon has other choices, and one that stands has the same ones.
  bool may_retry(double time, bool is_moving) const {
    return time - failed_at_ >= (is_moving ? 0.15 : 1);
  }
  void note_failure(double time) { failed_at_ = time; }

  /// For each review. True once the path has been narrowed for so long that a walker, who seems to
  /// stand still when first seen, would have been seen to move.
  bool note_narrowed(double time, bool is_narrowed) {
    narrowed_at_ = std::min(narrowed_at_, time);
    if (!is_narrowed) narrowed_at_ = unlimited;
    return time - narrowed_at_ >= 0.5;
  }

  /// For a vehicle that the guard holds, which needs time to try each plan.
  bool may_try_another(double time) const { return time - planned_at_ >= 1; }
  void note_plan(double time) {
    planned_at_ = looked_at_ = time;
    failed_at_ = -unlimited;
    narrowed_at_ = unlimited;
    sightings_ = 0;
  }

  bool may_look_for_shortcut(double time) const { return time - looked_at_ >= 1; }
  /// True if the shortcut has been open for long enough to be taken.
  bool note_shortcut(double time, bool is_open) {
    looked_at_ = time;
    sightings_ = is_open ? sightings_ + 1 : 0;
    if (sightings_ < sightings_needed_) return false;
    on_shortcut_ = true;
    return true;
  }
  /// The way has become much longer. Each shortcut that ends so must stay open four times as long
  /// the next time, so that a door that opens and closes cannot lead the vehicle to and fro.
  void note_detour() {
    if (on_shortcut_ && sightings_needed_ < 1000) sightings_needed_ *= 4;
    on_shortcut_ = false;
  }

 private:
  double failed_at_ = -unlimited;
  double planned_at_ = -unlimited;
  double looked_at_ = -unlimited;
  double narrowed_at_ = unlimited;
  int sightings_ = 0;
  int sightings_needed_ = 2;
  bool on_shortcut_ = false;
};

}  // namespace vfnav::control
