// Takes up the play in the steering, by leading the wanted angle in the direction that it moves.
#pragma once

#include <algorithm>

namespace vfnav::control {

/// The exact inverse of a play would jump across it at each reversal of a noisy command, and so
/// chatter. This one follows a smoothed command, and crosses the play over a short travel.
class BacklashCompensator {
 public:
  /// `play` is the total, in units of Actuation::steering. `period` is the tick's, in s.
  BacklashCompensator(double play, double period)
      : half_play_(play / 2), smoothing_(period / (period + smoothing_time)) {}

  /// At each tick: `change` is how far the wanted steering has moved since the last one.
  void follow(double change) {
    unsmoothed_ += change;
    const double step = smoothing_ * unsmoothed_;
    unsmoothed_ -= step;
    lead_ = std::clamp(lead_ + crossing_gain * step, -half_play_, half_play_);
  }

  /// To add to the steering.
  double lead() const { return lead_; }

 private:
  /// s: two corrections of the pose filter, whose steps are the command's noise.
  static constexpr double smoothing_time = 0.2;
  /// The play is crossed once the command has moved back by a third of it.
  static constexpr double crossing_gain = 2;

  double half_play_;
  double smoothing_;
  double unsmoothed_ = 0;  ///< the wanted steering minus the smoothed one
  double lead_ = 0;
};

}  // namespace vfnav::control
