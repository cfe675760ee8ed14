// The tick: estimate, mission, field, law, guard. It allocates nothing, takes no lock and does no
// output, except to word the reason once a run has failed.
#pragma once

#include <memory>
#include <string>

#include "control/guards/obstacle_guard.hpp"
#include "control/mission/manoeuvre.hpp"
#include "control/mission/mission.hpp"
#include "control/planning/planner.hpp"
#include "control/platform/platform.hpp"
#include "vfnav/law.hpp"

namespace vfnav::control {

class Estimator;

class Controller {
 public:
  struct Settings {
    double period = 0.02;  ///< s between ticks
    double timeout = 600;  ///< s for a whole mission
    VehicleModel vehicle{};
    std::shared_ptr<Law> law{};
    std::string law_name{};
    Platform::Settings platform{};
    EstimatorSettings estimator{};
    Planner::Settings planner{};
    std::optional<ObstacleGuard::Settings> obstacle_guard{};
    std::shared_ptr<const Geofence> geofence{};  ///< null if there is none
  };

  Controller(Settings settings, std::shared_ptr<const MissionSpec> mission);
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;
  ~Controller();

  /// Plans the first leg on this thread, so that the first tick can already drive.
  void prepare(const Observation& seen);

  /// A plugin that throws or returns a number that is not finite ends the run as a fault.
  const Decision& update(const Observation& seen) noexcept;

  /// Does any planning that the last tick asked for: between ticks, or on one other thread.
  void plan() { planner_.serve(); }

  /// Between ticks, on their thread: drives `mission` in place of the goals that are left. The
  /// estimator keeps what it has learned. A run that has ended stays ended.
  void replace_mission(std::shared_ptr<const MissionSpec> mission) {
    mission_.replace(std::move(mission), decision_.time);
  }

  /// Ends the run from the next tick on. The first outcome stays, unless a fault follows it.
  void end(Outcome outcome, std::string reason = {});

  /// Why the run failed; empty if it has not.
  const std::string& reason() const { return reason_; }

  /// Made to the present waypoint, the one under way included.
  int approaches() const { return mission_.progress().approaches(); }

  /// As of the last tick.
  const Estimate& estimate() const;
  const Calibration& calibration() const;

  /// The instance that the last tick followed.
  const Field& field() const { return planner_.field(); }

  /// The plugin that the tick called last, such as "law 'precise'".
  std::string culprit() const;

 private:
  enum class PluginKind { field, law, vehicle };

  void start(const Observation& seen);
  void decide(const Observation& seen);
  bool follow_altitude(const Observation& seen);
  void check_ending();
  void check_leg();
  void request_plan(const State& state);
  void collect_plan();
  const Estimate& advance_manoeuvre(const Estimate& estimate);
  void follow_field(const Estimate& travel);
  void command_manoeuvre();
  void send(Command asked, const Limits& limits);
  void wait_for_plan();
  void slow_down();
  void avoid_obstacles(double sent_before, double intended_before);
  void fit_speed_to_stop(const Estimate& travel, const Goal& goal, double remaining, Command& asked,
                         const Limits& limits) const;
  bool plan_is_too_tight(const TurningShare& turning) const;
  bool plan_is_current() const { return planned_attempt_ == mission_.attempt(); }
  const Limits& present_limits();
  Command intended() const;
  double speed_limit(const FieldSample& here) const;

  double period_;
  double timeout_;
  VehicleModel vehicle_;
  std::shared_ptr<Law> law_;
  std::string law_name_;
  std::unique_ptr<Platform> platform_;
  std::unique_ptr<Estimator> estimator_;
  Mission mission_;
  Manoeuvre manoeuvre_;
  Planner planner_;
  bool field_previews_;
  std::optional<ObstacleGuard> obstacle_guard_;
  std::shared_ptr<const Geofence> geofence_;
  Vec2 home_;  ///< where the run began

  Leg leg_;                            ///< the one that the active field was planned for
  Goal last_goal_;                     ///< where that plan leads
  double plan_curvature_ = 0;          ///< 1/m: the largest on the way there
  std::int64_t planned_attempt_ = -1;  ///< likewise
  std::int64_t requested_attempt_ = -1;
  PluginKind calling_ = PluginKind::field;  ///< to blame for an exception
  double intended_curvature_ = 0;  ///< of the last command, before it was trimmed for the bias
  Estimate reversed_;              ///< the travel view of the estimate, while in reverse
  Goal segment_goal_;              ///< the law's, in the travel view, during a manoeuvre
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
