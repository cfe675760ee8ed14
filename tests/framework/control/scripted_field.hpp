// A field whose plans are given as lists of arcs and turns in place, and a drive along them.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "metrics/scorecard.hpp"
#include "motion/arc.hpp"
#include "sim/simulator.hpp"
#include "support/allocations.hpp"
#include "support/support.hpp"

namespace vfnav::test {

/// An arc of `length` m, negative in reverse; or, with no length, a turn in place.
struct Step {
  double length = 0;
  double curvature = 0;  ///< 1/m, as in Command
  double turn = 0;       ///< rad

  Pose from(const Pose& start) const {
    return motion::along_arc(start, length, length * curvature + turn);
  }
};

using Steps = std::vector<Step>;
using Script = std::function<Steps(const Leg&)>;

inline Pose end_of(const Steps& steps, Pose pose = {}) {
  for (const Step& step : steps) pose = step.from(pose);
  return pose;
}

/// Each step is one segment, and `progress` is its index. An arc turns by less than half a turn.
class ScriptedField final : public Field {
 public:
  explicit ScriptedField(Script script) : script_(std::move(script)) {}

  FieldTraits traits() const override { return {.gamma = 0.5, .previews = true}; }

  void begin(const Leg& leg) override {
    steps_ = script_(leg);
    segments_.clear();
    Pose pose = leg.start.pose;
    for (const Step& step : steps_) {
      pose = step.from(pose);
      const Gear moving = step.length > 0 ? Gear::forward : Gear::reverse;
      segments_.push_back({.gear = step.length == 0 ? Gear::turn_in_place : moving,
                           .end = pose,
                           .start_curvature = step.curvature,
                           .progress = static_cast<double>(segments_.size()),
                           .turn = step.turn});
    }
  }

  FieldSample sample(Vec2 position, double progress) const override {
    const auto index = static_cast<std::size_t>(progress);
    const double sign = std::copysign(1, steps_[index].length);
    const double bend = sign * steps_[index].curvature;
    const Vec2 last_direction = sign * unit_vector(segments_[index].end.heading);
    const Vec2 offset = position - segments_[index].end.position;
    const Vec2 local{dot(last_direction, offset), cross(last_direction, offset)};
    const double turn = std::atan2(bend * local.x, 1 - bend * local.y);
    const double station = bend == 0 ? local.x : turn / bend;  // negative before the end
    const double aside =
        bend == 0 ? local.y : (1 - std::hypot(bend * local.x, 1 - bend * local.y)) / bend;
    return {.direction = unit_vector(angle_of(last_direction) + turn - std::atan(aside)),
            .along = bend,
            .progress = progress,
            .remaining = std::max(0.0, -station)};
  }

  Preview preview(Vec2 /*position*/, const FieldSample& here, double /*lead*/) const override {
    return {.distance_to_go = here.remaining};
  }

  std::span<const PathSegment> segments() const override { return segments_; }

 private:
  Script script_;
  Steps steps_;
  std::vector<PathSegment> segments_;
};

/// Simulates `scenario` with the scripted field in place of its own, and forbids the tick to
/// allocate until the run ends. `before_tick` may change the mission.
inline Drive drive_script(
    const scenario::Scenario& scenario, const Script& script,
    const std::function<void(control::Controller&, double)>& before_tick = {}) {
  control::Controller::Settings settings = scenario.controller_settings();
  settings.planner.field = std::make_shared<ScriptedField>(script);
  settings.planner.spare_field = std::make_shared<ScriptedField>(script);
  sim::Simulator simulator(scenario);
  control::Controller controller(settings, scenario.mission_spec());
  controller.prepare(simulator.read(0));
  metrics::Scorecard scorecard(scenario.mission_spec(), 1 / scenario.limits.max_curvature, nullptr,
                               scenario.limits);
  scorecard.trust_motion();
  Drive drive;
  for (int ticks = 0; drive.decisions.empty() || !drive.decisions.back().outcome; ++ticks) {
    const double time = ticks / scenario.rate;
    if (before_tick) before_tick(controller, time);
    controller.plan();
    simulator.advance_to(time);
    const std::size_t before = allocations();
    const control::Decision& decision = control::tick(simulator, controller, time);
    EXPECT_TRUE(decision.outcome || allocations() == before) << "at " << time << " s";
    scorecard.add(simulator.truth(), decision);
    drive.motions.push_back(simulator.truth());
    drive.decisions.push_back(decision);
  }
  drive.summary = scorecard.summary(controller.reason());
  return drive;
}

}  // namespace vfnav::test
