// How the tick notices that a plugin has returned NaN or infinity.
#pragma once

#include <cmath>

namespace vfnav::control {

/// NaN and infinity both survive a sum.
template <class... Numbers>
bool all_finite(Numbers... numbers) {
  return std::isfinite((numbers + ...));
}

/// Thrown within the tick, which words the fault.
struct NotFinite {};

}  // namespace vfnav::control
