// The tick: estimate, mission, field, law, guard. It allocates nothing, takes no lock and does no
// output, except to word the reason once a run has failed.
#pragma once

#include <memory>
#include <string>

#include "control/climb.hpp"
#include "control/estimator.hpp"
#include "control/mission.hpp"
#include "control/obstacle_guard.hpp"
#include "control/planner.hpp"

namespace vfnav::control {

class Controller {
 public:
  /// `setup` must outlive the controller.
  explicit Controller(const scenario::Setup& setup);

  /// For the simulator, which shows a field's collisions instead of preventing them.
  void drop_obstacle_guard() { obstacle_guard_.reset(); }

  /// Plans the first leg on this thread, so that the first tick can already drive.
  void prepare(const Observation& seen);

  /// A plugin that throws or returns a number that is not finite ends the run as a fault.
  const Decision& update(const Observation& seen) noexcept;

  /// Does any planning that the last tick asked for: between ticks, or on one other thread.
  void plan() { planner_.serve(); }

  /// Ends the run from the next tick on. The first outcome stays, unless a fault follows it.
  void end(Outcome outcome, std::string reason = {});

  /// Why the run failed; empty if it has not.
  const std::string& reason() const { return reason_; }

  /// Made to the present waypoint, the one under way included.
  int approaches() const { return mission_.approaches().count(); }

  /// The plugin that the tick called last, such as "law 'precise'".
  std::string culprit() const;

 private:
  void decide(const Observation& seen);
  void follow_altitude(const Observation& seen);
  void request_plan(const State& state);
  void collect_plan();
  void watch_wind();
  void end_as_missed();
  void follow_field();
  Limits limits_now() const;
  void hold();
  void mind_obstacles(double sent_before, double intended_before);

  const scenario::Setup* setup_;
  Estimator estimator_;
  Mission mission_;
  Climb climb_;
  Planner planner_;
  std::shared_ptr<Law> law_;
  std::optional<ObstacleGuard> obstacle_guard_;

  Leg leg_;                            ///< the one that the active field was laid out for
  double turn_radius_ = 1;             ///< m, on that leg
  std::int64_t planned_attempt_ = -1;  ///< likewise
  std::int64_t requested_attempt_ = -1;
  const char* calling_ = "field";  ///< the kind of plugin to blame for an exception
  double intended_curvature_ = 0;  ///< of the last command, before it was trimmed for the bias
  Decision decision_;
  std::string reason_;
};

/// The simulator or the hardware. Nothing above it knows which.
class Backend {
 public:
  virtual ~Backend() = default;
  virtual Observation read(double time) = 0;
  virtual void write(const Decision& decision) = 0;
};

/// The one tick, of runs in both modes, studies and benchmarks.
inline const Decision& tick(Backend& backend, Controller& controller, double time) {
  const Decision& decision = controller.update(backend.read(time));
  backend.write(decision);
  return decision;
}

}  // namespace vfnav::control
