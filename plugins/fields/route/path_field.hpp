// The finite-time field about a path. docs/reference/route.md derives it.
#pragma once

#include <algorithm>
#include <cmath>

#include "path.hpp"

namespace vfnav::route {

/// At offset y the field leaves the path's tangent, toward the path, by the angle φ with
/// cos φ = 1 - (|y| / w)^(1+γ). This is the paper's ψ_τ, with the width w in the place of r.
class PathField {
 public:
  /// In widths: `across` is capped where the offset is below about this.
  static constexpr double band = 1e-6;

  PathField() = default;

  /// `most_curvature` bounds `along`, except where the path itself bends more.
  PathField(double gamma, double width, double most_curvature)
      : gamma_(gamma),
        width_(width),
        per_width_(1 / width),
        most_curvature_(most_curvature),
        max_slope_((1 + gamma) * std::pow(band, (gamma - 1) / 2) / (std::sqrt(2) * width)) {}

  FieldSample sample(const Projection& foot) const {
    // Beyond half the width the angle, by then about 50°, grows no more.
    const bool near = std::abs(foot.offset) < width_ / 2;
    const double s = near ? std::abs(foot.offset) * per_width_ : 0.5;
    const double power = gamma_ == 0.5 ? std::sqrt(s) : std::pow(s, gamma_);
    const double cosine = 1 - s * power;
    const double sine_size = std::sqrt(s * power * (1 + cosine));
    const double sine = -std::copysign(sine_size, foot.offset);

    const double approach = near ? (1 + gamma_) * power * per_width_ : 0;  // |φ' sin φ|
    const bool steep = near && approach >= max_slope_ * sine_size;
    const double slope = steep ? max_slope_ : approach / sine_size;  // -φ'

    // The curvature of the path's parallel through here, which has a pole at the turn's centre.
    const double squeeze = 1 - foot.point.curvature * foot.offset;
    const double parallel = foot.point.curvature / std::max(squeeze, least_squeeze);
    const double along = parallel * cosine + std::copysign(approach, foot.offset);
    const double bound = std::max(most_curvature_, std::abs(foot.point.curvature));

    return {.direction = cosine * foot.point.tangent + sine * left_of(foot.point.tangent),
            .along = std::clamp(along, -bound, bound),
            .across = -parallel * sine - slope * cosine,
            .progress = static_cast<double>(foot.index),
            .capped = steep || std::abs(along) > bound || squeeze < least_squeeze,
            .offset = foot.offset,
            .approach = sine};
  }

 private:
  static constexpr double least_squeeze = 0.1;

  double gamma_ = 0.5;
  double width_ = 1;
  double per_width_ = 1;
  double most_curvature_ = 1;
  double max_slope_ = 1;
};

}  // namespace vfnav::route
