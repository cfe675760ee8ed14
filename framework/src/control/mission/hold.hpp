// The stops that end without a new mission: a pause, and the wait for a way to clear.
#pragma once

#include <optional>

#include "vfnav/motion.hpp"

namespace vfnav::control {

class Hold {
 public:
  bool paused = false;
  bool has_no_way = false;   ///< the planner has found none
  bool guard_holds = false;  ///< the obstacle guard keeps the vehicle at a stand

  /// The vehicle must brake along its path, and then stand.
  bool brakes() const { return paused || has_no_way; }
  bool waits() const { return !paused && (has_no_way || guard_holds); }
  bool is_on() const { return paused || has_no_way || guard_holds; }

  /// For each tick of `period` s. A wait is over only when the vehicle is `reach` m from where it
  /// began, so that creeping against an obstacle does not begin the count again.
  void update(Vec2 position, double reach, double period) {
    if (is_on()) held_ += period;
    if (waits()) {
      if (!began_at_) began_at_ = position;
      waited_ += period;
    } else if (began_at_ && norm(position - *began_at_) > reach) {
      began_at_.reset();
      waited_ = 0;
    }
  }

  /// A speed limit has cost `time` s, which the timeout leaves out too.
  void note_delay(double time) { held_ += time; }

  /// For a new mission. A pause outlasts it.
  void restart() {
    const bool was_paused = paused;
    *this = {};
    paused = was_paused;
  }

  double waited() const { return waited_; }  ///< s, at this place
  double held() const { return held_; }      ///< s, in this mission; its timeout leaves them out

 private:
  std::optional<Vec2> began_at_;
  double waited_ = 0;
  double held_ = 0;
};

}  // namespace vfnav::control
