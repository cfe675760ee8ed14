// Scores a run from what happened, a tick at a time, never from a plugin's word.
#pragma once

#include "control/mission/mission_spec.hpp"
#include "map/swept_clearance.hpp"
#include "metrics/cross_track.hpp"
#include "metrics/detour_counter.hpp"
#include "metrics/direction_counter.hpp"
#include "metrics/loop_detector.hpp"
#include "metrics/motion.hpp"
#include "metrics/shortcut_detector.hpp"
#include "metrics/summary.hpp"
#include "metrics/tracking_error.hpp"

namespace vfnav::metrics {

class Scorecard {
 public:
  /// `turn_radius`, in m, is the vehicle's tightest. `obstacles` may be null. Of `abilities`, only
  /// reversing and turning in place count: they shorten the shortest way.
  Scorecard(std::shared_ptr<const control::MissionSpec> mission, double turn_radius,
            std::shared_ptr<const map::ObstacleMap> obstacles, const Limits& abilities = {})
      : mission_(std::move(mission)),
        turn_radius_(turn_radius),
        abilities_(abilities),
        obstacles_(std::move(obstacles)) {
    if (obstacles_) clearance_.emplace(*obstacles_);
    if (mission_->path) cross_track_.emplace(*mission_, turn_radius_);
  }

  /// Null without obstacles. It may be shown a pose ahead of `add`, or between ticks.
  map::SweptClearance* clearance() { return clearance_ ? &*clearance_ : nullptr; }

  /// The motion is the true one. So an arrival is false as soon as it is outside the tolerance, and
  /// a stop is false if the vehicle still moves. A measured motion is too noisy for either.
  void trust_motion() { motion_is_true_ = true; }

  /// The obstacles can change during the run, so replans and waits are counted.
  void count_detours() { detours_.emplace(); }

  /// Ticks after the one with an outcome are not scored.
  void add(const Motion& motion, const control::Decision& decision);

  /// `reason` is the controller's. An arrival that `motion` does not bear out makes it `missed`.
  Summary summary(const std::string& reason) const;

 private:
  void integrate(const Motion& motion, double duration);
  void add_arrivals(const Motion& motion, const control::Arrival& arrival, double duration);
  double shortest_length() const;
  double shortest_between(const Pose& from, const Pose& to) const;

  std::shared_ptr<const control::MissionSpec> mission_;
  double turn_radius_;
  Limits abilities_;
  std::shared_ptr<const map::ObstacleMap> obstacles_;
  Summary summary_;
  std::optional<Outcome> outcome_;
  std::optional<map::SweptClearance> clearance_;
  std::optional<CrossTrack> cross_track_;
  std::optional<DetourCounter> detours_;
  LoopDetector loops_{turn_radius_};
  ShortcutDetector shortcuts_{turn_radius_};
  TrackingError tracking_error_{mission_->tolerance.position};
  DirectionCounter directions_;
  bool after_turn_in_place_ = false;  ///< from its start until the vehicle is under way again
  std::string false_arrival_;         ///< describes the first that the motion does not bear out
  bool motion_is_true_ = false;
  Pose start_;
  Pose measured_start_;         ///< from which the controller derives a first heading
  double turning_ = 0;          ///< ∫|κ| dt
  double steering_travel_ = 0;  ///< Σ|Δδ| of the commands
  double moving_time_ = 0;      ///< s

  // Of the previous tick.
  double time_ = 0;
  Motion motion_;
  double steering_ = 0;
  int waypoint_ = 0;
  bool saturated_ = false;
  bool guarded_ = false;
};

}  // namespace vfnav::metrics
