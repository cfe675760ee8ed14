// A field says which way to go from anywhere.
#pragma once

#include <optional>
#include <span>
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
  bool capped = false;    ///< a curvature is capped, as `across` is in a band about the target
  bool singular = false;  ///< the field has no direction here; `direction` is a way out
  /// m still to go, from a field that plans a path. A path may pass over the goal before its end.
  double remaining = 0;
  /// From a field that plans ahead: how many of the leg's goals its path has left behind.
  int goals_passed = 0;
  /// It is singular because its formula gave NaN or infinity. If that lasts, the run is a fault.
  bool undefined = false;
  // From a field with `FieldTraits::has_path`.
  double offset = 0;    ///< m from the path to the position, left positive
  double approach = 0;  ///< the sine of the angle from the path's tangent to `direction`
  /// rad/s at which `direction` turns at this fixed position, for a field that depends on time.
  double turn_rate = 0;
};

/// A stretch of the way ahead, which lasts until the next one begins.
struct Bend {
  double station = 0;            ///< m along the way at which it begins
  double curvature = 0;          ///< 1/m: the largest magnitude within it
  double sharpness = 0;          ///< 1/m²: the curvature's change per metre
  double max_speed = unlimited;  ///< m/s that the mission allows within it
};

/// The way ahead, for a law that plans its speed.
struct Preview {
  double distance_to_go = 0;      ///< m; zero only when the vehicle is abreast of the goal
  double curvature_change = 0;    ///< 1/m: of `along`, over the `lead` that was asked for
  double station = 0;             ///< m: where the vehicle is, on the bends' scale
  std::span<const Bend> bends{};  ///< in order, from the present one; valid until `begin`
};

enum class Gear { forward, reverse, turn_in_place };

/// A part of a planned path that is driven in one gear. The vehicle stops at its end.
struct PathSegment {
  Gear gear = Gear::forward;
  Pose end{};                  ///< of the body, whose heading is against its motion in reverse
  double start_curvature = 0;  ///< 1/m, as in Command; the vehicle steers to it while at rest
  double progress = 0;         ///< for the first `Field::sample` within this segment
  double turn = 0;             ///< rad, left positive, of a turn in place
};

/// What a configured field promises.
struct FieldTraits {
  /// γ, if the field meets its target curve at an angle that goes like distance^((1+γ)/2).
  std::optional<double> gamma{};
  /// A bound on |along|, in 1/m.
  std::optional<double> max_curvature{};
  /// It implements `Field::preview`.
  bool previews = false;
  /// What `Field::level` measures. With it, reports draw a phase plane.
  std::string level_name{};
  /// If it follows `Leg::line`: the share of the tightest turn that a line may use. Its samples
  /// must then give `remaining`.
  std::optional<double> line_share{};
  /// It leads through `Leg::goal` and on through `Leg::onward`, up to the first goal that is a stop
  /// or else the last, and `remaining` counts to there. It is not planned again at each of them. It
  /// reaches a waypoint that has no heading from any direction.
  bool plans_ahead = false;
  /// It implements `Field::point_ahead`.
  bool has_path = false;
  /// It turns in place at a corner of `Leg::line`, which is two points at one station with
  /// different tangents. Other fields get the line with its corners rounded.
  bool turns_at_corners = false;
  /// It makes no sense without `Leg::goal`, so a mission that has only a duration is refused.
  bool needs_goal = false;
  /// It implements `Field::sample_at`.
  bool depends_on_time = false;
  /// What `Field::error` measures, if it is implemented.
  std::string error_name{};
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

  /// Plans the field for a leg. It runs outside the tick, so it may allocate and take its time.
  /// The result must depend on `leg` alone: legs alternate between two instances.
  virtual void begin(const Leg& leg) = 0;

  /// Runs in the tick: no allocation, lock or output. `progress` is 0 at the start of a leg and
  /// then the previous sample's, so that a field about a self-crossing path can keep its place.
  virtual FieldSample sample(Vec2 position, double progress) const = 0;

  /// For reports: where `position` lies across the target curve.
  virtual double level(Vec2 /*position*/) const { return 0; }

  /// Runs in the tick. True asks for `begin` again, from the present state.
  virtual bool needs_new_plan(const State& /*state*/, const FieldSample& /*here*/) const {
    return false;
  }

  /// Runs in the tick, if the traits offer it. `here` is the sample at `position`; `lead` is in m.
  virtual Preview preview(Vec2 /*position*/, const FieldSample& /*here*/, double /*lead*/) const {
    return {};
  }

  /// Runs in the tick, if the traits offer it: the point of the planned path that lies `lead` m
  /// beyond the one abreast of `position`. Past the end of a segment, the path goes straight on.
  virtual LinePoint point_ahead(Vec2 /*position*/, const FieldSample& /*here*/,
                                double /*lead*/) const {
    return {};
  }

  /// The plan's segments in order, valid until the next `begin`. None means a plan that is driven
  /// forward throughout. `sample`, `preview` and `point_ahead` keep to the segment of their
  /// `progress`, and describe the direction of travel. In reverse, `needs_new_plan` and the law get
  /// the state and the goal turned by 180°, with a positive speed, so every law can reverse.
  virtual std::span<const PathSegment> segments() const { return {}; }

  /// Called in place of `sample`, if the traits say so. `time` is in s since the mission began.
  virtual FieldSample sample_at(Vec2 position, double progress, double /*time*/) const {
    return sample(position, progress);
  }

  /// If the traits offer it: how far `position` is from where the field leads, which is zero on its
  /// target curve. It scores a mission that has no goal. The arguments are those of `sample_at`.
  virtual double error(Vec2 /*position*/, double /*progress*/, double /*time*/) const { return 0; }
};

}  // namespace vfnav
