// A field says which way to go from anywhere.
#pragma once

#include <optional>
#include <stdexcept>

#include "vfnav/plugin.hpp"

namespace vfnav {

/// The field at one position. Every number is finite, at singular points too. For a vehicle with
/// speed v and heading error e, the direction turns at v (along cos e + across sin e).
struct FieldSample {
  Vec2 direction{1, 0};   ///< a unit vector
  double along = 0;       ///< 1/m: the direction's turn per metre along the field, κ_χ
  double across = 0;      ///< 1/m: its turn per metre to the field's left, κ_⊥
  double progress = 0;    ///< handed back to the next `sample` of the same motion
  bool capped = false;    ///< in the thin band about the target curve where `across` is capped
  bool singular = false;  ///< the field has no direction here; `direction` is a way out
};

/// What a configured field promises.
struct FieldTraits {
  /// γ, if the field meets its target curve at an angle that goes like distance^((1+γ)/2).
  std::optional<double> gamma{};
  /// A bound on |along|, in 1/m.
  std::optional<double> max_curvature{};
};

/// Throw it from `Field::begin` when no way leads to the goal. The message gives the reason.
class Unreachable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Field : public Plugin {
 public:
  static constexpr std::string_view kind = "field";

  virtual FieldTraits traits() const { return {}; }

  /// Lays the field out for a leg. It runs outside the tick, so it may allocate and take its time.
  /// The result must depend on `leg` alone: legs alternate between two instances.
  virtual void begin(const Leg& leg) = 0;

  /// Runs in the tick: no allocation, lock or output. `progress` is 0 at the start of a leg and
  /// then the previous sample's, so that a field about a self-crossing path can keep its place.
  virtual FieldSample sample(Vec2 position, double progress) const = 0;

  /// Runs in the tick. True asks for `begin` again, from the present state.
  virtual bool needs_new_plan(const State& /*state*/, const FieldSample& /*here*/) const {
    return false;
  }
};

}  // namespace vfnav
