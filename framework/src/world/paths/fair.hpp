// Bends a chain of close points until it is smooth and within a bound on curvature.
#pragma once

#include "paths/chain.hpp"

namespace vfnav::paths {

struct Fairing {
  bool closed = false;
  double curvature = 1;  ///< 1/m: the bound
  double smoothing = 1;  ///< m: wiggles shorter than about 2π times this are taken out
  double spacing = 0.2;  ///< m between nodes
};

/// Minimises ∫ (offset² + smoothing⁶ κ'²) ds by Gauss-Newton steps across the chain, and holds
/// the bound by an augmented Lagrangian. The caller checks the result, as it may not converge.
Chain fair(const Outline& outline, const Fairing& fairing);

}  // namespace vfnav::paths
