// The legs and positions at which fields and laws are tried.
#pragma once

#include "check/isolation.hpp"
#include "check/subject.hpp"

namespace vfnav::check {

struct Probe {
  Vec2 position{};
  double progress = 0;
  double time = 0;  ///< s, for a field that depends on it
};

/// The first goal is at the origin, so that singular points can be met exactly. Of the others, one
/// is passed at speed, one is under the start, and one has coordinates the size of UTM's. For a
/// mission with a path or a duration, they are that mission's leg from several starts.
std::vector<Leg> trial_legs(const Subject& subject);

/// Such as "start (1, 2, 0.5), goal (0, 0, 0) at 0 m/s", with every digit.
std::string describe(const Leg& leg);
std::string describe(const Leg& leg, const Probe& probe);

/// A field planned for one leg, with the places to try it at. The input log is told of each sample.
class Terrain {
 public:
  /// `field` must outlive this. Throws ContractViolation if it finds the leg unreachable.
  Terrain(Field& field, const Leg& leg, InputLog& input_log);

  FieldSample sample(const Probe& probe) const;

  /// At random: round the goal, and beside the field's curve from the start.
  std::vector<Probe> ordinary() const;
  /// The goal and its axes, points very near and very far, and those that the field winds round.
  std::vector<Probe> special() const;
  /// The progress of a motion that has followed the field from the start to the goal.
  double progress_at_goal() const;

 private:
  bool winds_round(Vec2 corner, double size) const;
  std::optional<Vec2> close_in(Vec2 corner, double size) const;

  const Field* field_;
  Leg leg_;
  std::string leg_text_;
  double radius_;
  bool depends_on_time_;
  InputLog* input_log_;
};

}  // namespace vfnav::check
