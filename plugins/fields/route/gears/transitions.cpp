#include "transitions.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace vfnav::route {
namespace {

using Triple = std::array<double, 3>;

Triple vector_product(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
double scalar_product(const Triple& a, const Triple& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Newton's method on the lengths over which the steering heads for each piece's curvature.
class TransitionFit {
 public:
  TransitionFit(const motion::ReedsSheppPath& path, const DriveState& from, const DriveState& to,
                const PlanSettings& steering)
      : from_(from), to_(to), radius_(1 / steering.curvature), sharpness_(steering.sharpness) {
    // About the first point, which keeps the precision of UTM-sized coordinates.
    to_.point.position = to.point.position - from.point.position;
    from_.point.position = {};
    for (const auto& piece : path.pieces) {
      if (std::abs(piece.length) < negligible_piece * radius_) continue;
      phases_.at(count_++) = {piece.length > 0 ? Gear::forward : Gear::reverse,
                              piece.steering * steering.curvature, std::abs(piece.length)};
    }
    centre_transitions();
  }

  std::optional<Manoeuvre> solve() {
    constexpr int most_rounds = 9;
    int vanished = 0;
    for (int round = 0; round < most_rounds && vanished < 2; ++round) {
      const PathPoint end = drive(phases_);
      const Triple error = miss_of(end);
      if (std::sqrt(scalar_product(error, error)) < 1e-9) {
        Manoeuvre steps;
        for_each_step(phases_, [&](const Step& step, Phase*) { steps.push_back(step); });
        return steps;
      }
      if (count_ < error.size() || !correct(end, error)) break;
      for (Phase& phase : phases()) {
        if (phase.length > 0) continue;
        phase.length = 0.02 * radius_;
        ++vanished;
      }
    }
    return std::nullopt;
  }

 private:
  struct Phase {
    Gear gear = Gear::forward;
    double curvature = 0;
    double length = 0;
    PathPoint end{};
  };
  using Phases = std::array<Phase, 5>;

  std::span<Phase> phases() { return {phases_.data(), count_}; }

  /// The first guess: each transition begins half of its length before the jump that it replaces.
  void centre_transitions() {
    for (std::size_t index = 0; index < count_; ++index) {
      Phase& phase = phases_.at(index);
      const bool last = index + 1 == count_;
      if (phase.gear != (last ? to_.gear : phases_.at(index + 1).gear)) continue;
      const double next = last ? to_.point.curvature : phases_.at(index + 1).curvature;
      const double shift =
          std::min(std::abs(next - phase.curvature) / (2 * sharpness_), phase.length / 2);
      phase.length -= shift;
      if (!last) phases_.at(index + 1).length += shift;
    }
  }

  /// `visit` gets each step with its phase, which is null for the last transition.
  template <class Visit>
  void for_each_step(Phases& phases, const Visit& visit) const {
    std::optional<Gear> gear = from_.gear;
    double curvature = from_.point.curvature;
    const auto add = [&](Phase* phase, double length, double end) {
      if (length > 0) visit(Step{*gear, length, curvature, end}, phase);
      curvature = end;
    };
    for (Phase& phase : std::span(phases).first(count_)) {
      if (gear != phase.gear) curvature = phase.curvature;
      gear = phase.gear;
      const double change = phase.curvature - curvature;
      const double ramp = std::abs(change) / sharpness_;
      if (ramp > phase.length) {
        add(&phase, phase.length, curvature + change * phase.length / ramp);
      } else {
        add(&phase, ramp, phase.curvature);
        add(&phase, phase.length - ramp, phase.curvature);
      }
    }
    if (gear && gear == to_.gear && gear != Gear::turn_in_place) {
      add(nullptr, std::abs(to_.point.curvature - curvature) / sharpness_, to_.point.curvature);
    }
  }

  /// Gives the end, and notes that of each phase.
  PathPoint drive(Phases& phases) const {
    PathPoint end = from_.point;
    for_each_step(phases, [&](const Step& step, Phase* phase) {
      end = end_of(end, step);
      if (phase != nullptr) phase->end = end;
    });
    return end;
  }

  /// In turning radii, and in rad.
  Triple miss_of(const PathPoint& end) const {
    const Vec2 offset = (end.position - to_.point.position) / radius_;
    return {offset.x, offset.y, angle_between(to_.point.tangent, end.tangent)};
  }

  /// Of the miss, by one phase's length. Once the steering has reached the phase's curvature, a
  /// longer phase only swings all that follows about the centre of its arc.
  Triple slope_by(std::size_t index, const PathPoint& end, const Triple& error) const {
    const Phase& phase = phases_.at(index);
    if (phase.end.curvature == phase.curvature) {
      const Vec2 shift =
          sign_of(phase.gear) *
          (phase.end.tangent + phase.curvature * left_of(end.position - phase.end.position));
      return {shift.x, shift.y, sign_of(phase.gear) * phase.curvature * radius_};
    }
    constexpr double nudge = 1e-7;  // radii
    Phases nudged = phases_;
    nudged.at(index).length += nudge * radius_;
    const Triple moved = miss_of(drive(nudged));
    return {(moved[0] - error[0]) / nudge, (moved[1] - error[1]) / nudge,
            (moved[2] - error[2]) / nudge};
  }

  /// The smallest change that removes `error` to first order, -Jᵀ (J Jᵀ)⁻¹ error.
  bool correct(const PathPoint& end, const Triple& error) {
    constexpr double farthest = 0.5;  // radii in one round
    std::array<Triple, 5> slopes{};
    std::array<Triple, 3> product{};
    for (std::size_t index = 0; index < count_; ++index) {
      const Triple& slope = slopes.at(index) = slope_by(index, end, error);
      for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t column = 0; column < 3; ++column) {
          product[row][column] += slope[row] * slope[column];
        }
      }
    }
    const double determinant = scalar_product(product[0], vector_product(product[1], product[2]));
    const Triple weights{
        scalar_product(error, vector_product(product[1], product[2])) / determinant,
        scalar_product(error, vector_product(product[2], product[0])) / determinant,
        scalar_product(error, vector_product(product[0], product[1])) / determinant};
    const double size = std::sqrt(std::abs(scalar_product(weights, error)));
    if (!std::isfinite(size)) return false;
    for (std::size_t index = 0; index < count_; ++index) {
      phases_.at(index).length -=
          radius_ * std::min(1.0, farthest / size) * scalar_product(slopes.at(index), weights);
    }
    return true;
  }

  DriveState from_;
  DriveState to_;
  double radius_;
  double sharpness_;
  Phases phases_{};
  std::size_t count_ = 0;
};

}  // namespace

std::optional<Manoeuvre> add_transitions(const motion::ReedsSheppPath& path, const DriveState& from,
                                         const DriveState& to, const PlanSettings& steering) {
  return TransitionFit(path, from, to, steering).solve();
}

}  // namespace vfnav::route
