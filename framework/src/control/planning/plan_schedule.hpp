// How often the planner tries again among obstacles that change. Times are in s.
#pragma once

#include <utility>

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
    detours_ = 0;
    has_looked_again_ = false;
  }

  /// For a review that shows something moving. It may have been taken for an obstacle by a plan
  /// that has just been made. True once for such a plan, when the thing's trail has been cleared.
  bool should_look_again(double time) {
    const double age = time - planned_at_;
    return age >= 0.3 && age < 1 && !std::exchange(has_looked_again_, true);
  }

  /// A gap that seems too tight in one scan may be so by noise. True if the detour around it has
  /// been the best way for long enough.
  bool confirm_detour() { return ++detours_ >= 6; }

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
  int detours_ = 0;
  bool has_looked_again_ = false;
};

}  // namespace vfnav::control
