// Whether a ground vehicle does what it is told. It never allocates while it does.
#pragma once

#include <array>
#include <string>

#include "hardware/rig.hpp"

namespace vfnav::hardware {

/// Compares what is measured with everything that was commanded over a window, which is long
/// enough for the stated response to have settled.
class Obedience {
 public:
  /// `scenario` must have hardware, and outlive this.
  explicit Obedience(const scenario::Scenario& scenario);

  /// At every wake-up under way. The reason to stop, or an empty string.
  std::string check(const Senses& senses);

 private:
  struct Span {
    double low = unlimited;
    double high = -unlimited;

    void take(const Span& other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
    double distance_to(double value) const { return std::max({low - value, value - high, 0.0}); }
  };

  struct Asked {
    Span speed{};
    Span curvature{};
  };

  /// Tells a gap that stays from one that a slow actuator is closing.
  struct Gap {
    double since = unlimited;
    double size_then = 0;

    bool stays(double size, double allowed, double now);
  };

  /// A piece of the way, from the poses.
  struct Leg {
    double began = 0;
    double distance = 0;
    double turn = 0;
    Span asked{};
  };

  Asked remember(const Inputs::Commanded& commanded, double now);
  std::string check_turn(const PoseTracker& tracker, const Span& asked);
  double curvature_of(double steering) const;

  const scenario::Scenario* scenario_;
  double window_ = 0;             ///< s
  double allowed_curvature_ = 0;  ///< 1/m from what was asked

  std::optional<double> began_;
  std::array<Asked, 9> slices_{};  ///< a ring: the window, and the slice that is being filled
  std::size_t slice_ = 0;
  Gap speed_gap_;
  Gap steering_gap_;
  std::optional<Leg> leg_;
  Pose last_pose_;
  double last_pose_time_ = 0;
};

}  // namespace vfnav::hardware
