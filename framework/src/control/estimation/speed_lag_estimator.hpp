// Finds how much later than stated the speed follows its command, so that a stop begins in time.
#pragma once

#include <algorithm>

namespace vfnav::control {

/// A speed that is τ late falls short of the modelled one by τ times the modelled acceleration a.
/// So τ = ∫ shortfall · a dt / ∫ a² dt, by least squares.
class SpeedLagEstimator {
 public:
  /// `shortfall` and `change` are in m/s; `change` is the modelled speed's over `duration`, in s.
  void update(double shortfall, double change, double duration) {
    const double weight = change * change / duration;
    const double kept = std::max(0.0, 1 - weight * (1 / memory));
    product_ = kept * product_ + shortfall * change;
    weight_ = kept * weight_ + weight;
  }

  /// s. A vehicle that is quicker than stated only stops a little short, so that is not counted.
  double extra_lag() const { return std::clamp(product_ / (weight_ + prior), 0.0, longest); }

 private:
  /// m²/s³. The stated lag counts for as much as a start to 0.3 m/s in one second does.
  static constexpr double prior = 0.1;
  /// m²/s³: about ten starts and stops of a small car.
  static constexpr double memory = 20;
  /// s. A vehicle that seems later still is being held.
  static constexpr double longest = 1;

  double product_ = 0;
  double weight_ = 0;
};

}  // namespace vfnav::control
