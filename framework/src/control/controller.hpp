// The tick: estimate, mission, field, law, guard. It allocates nothing, takes no lock and does no
// output, except to word the reason once a run has failed.
#pragma once

#include <memory>
#include <string>

#include "control/following/sample_monitor.hpp"
#include "control/following/signal_reader.hpp"
#include "control/mission/hold.hpp"
#include "control/mission/manoeuvre.hpp"
#include "control/mission/mission.hpp"
#include "control/planning/handover.hpp"
#include "control/planning/planner.hpp"
#include "control/platform/platform.hpp"
#include "vfnav/law.hpp"
#include "vfnav/perception.hpp"

namespace vfnav::control {

class Estimator;
class ObstacleGuard;
class Perception;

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
    std::optional<Surroundings> surroundings{};  ///< nothing if there never are obstacles
    std::shared_ptr<const Geofence> geofence{};  ///< null if there is none
    /// The end of a mission leaves the controller idle, and only a fault ends the run.
    bool takes_goals = false;
  };

  /// `mission` may be null if the controller takes goals. It then begins idle.
  Controller(Settings settings, const std::shared_ptr<const MissionSpec>& mission);
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;
  ~Controller();

  /// Plans the first leg on this thread, so that the first tick can already drive.
  void prepare(const Observation& seen);

  /// A plugin that throws or returns a number that is not finite ends the run as a fault.
  const Decision& update(const Observation& seen) noexcept;

  /// After a tick, on its thread: sets the decision's `tracking_error` for the `position` that is
  /// recorded, if the field has an error.
  void measure_error(Vec2 position) noexcept {
    if (field_has_error_) evaluate_error(position);
  }

  /// Does any planning that the last tick asked for: between ticks, or on one other thread.
  void plan() { planner_.serve(); }

  /// Between ticks, on their thread: drives `mission` in place of the goals that are left. The
  /// estimator keeps what it has learned. A run that has ended stays ended. True if the present
  /// plan stays for now, because the goal has hardly moved (goal_shift.hpp).
  bool replace_mission(std::shared_ptr<const MissionSpec> mission);

  // Between ticks too, and on their thread. The vehicle brakes along its path, within its limits.
  /// Gives up the mission, and any planning for it.
  void cancel();
  void pause() { hold_.paused = true; }
  void resume() { hold_.paused = false; }
  /// In m/s, forward and in reverse, until it is called again. It is above zero.
  void limit_speed(double speed) { speed_limit_ = speed; }

  // On any one thread, which may be another. Both allocate, and need live obstacles.
  /// `scan.time` is on the clock of the observations. Throws std::invalid_argument for a scan that
  /// makes no sense.
  void add_scan(const Scan& scan);
  /// In place of the scenario's map and obstacles.
  void replace_map(std::shared_ptr<const map::ObstacleMap> obstacles);

  /// Of the plan that is being followed; null if there is none. Any thread may ask, but it takes a
  /// lock. Only a controller that takes goals or has live obstacles traces its plans.
  std::shared_ptr<const PlannedPath> planned_path() const;

  /// Ends the run from the next tick on. The first outcome stays, unless a fault follows it.
  void end(Outcome outcome, std::string reason = {});

  /// Why the run, or else the last mission, failed; empty if it has not.
  const std::string& reason() const { return reason_; }

  /// Made to the present waypoint, the one under way included.
  int approaches() const { return mission_.progress().approaches(); }

  /// As of the last tick.
  const Decision& decision() const { return decision_; }
  const Estimate& estimate() const;
  const Calibration& calibration() const;

  /// The instance that the last tick followed.
  const Field& field() const { return planner_.field(); }

  /// The plugin that the tick called last, such as "law 'precise'".
  std::string culprit() const;

 private:
  enum class PluginKind { field, law, vehicle };

  // In controller.cpp: the order of the tick, and how a mission begins and ends.
  void start(const Observation& seen);
  void decide(const Observation& seen);
  void drive(const Estimate& estimate, const Estimate& travel, bool can_see);
  bool follow_altitude(const Observation& seen);
  void check_ending();
  void end_mission(Outcome outcome, std::string reason = {});
  bool has_ended() const { return decision_.outcome || decision_.mission_outcome; }
  bool look_around(const Estimate& estimate);
  void avoid_obstacles(double sent_before, double intended_before);
  Activity activity() const;

  // In controller_missions.cpp: when a new mission takes the place of the present one.
  bool next_mission_may_wait() const;
  bool ending_holds_for_next() const;
  void settle_next_mission();
  void begin_next_mission();

  // In controller_plans.cpp: when to plan, and what to do with the result.
  void check_leg();
  void request_plan(const State& state, Planner::Purpose purpose = Planner::Purpose::new_plan);
  std::optional<State> carried_on(State state, double lead) const;
  void request_review(const Estimate& travel);
  void collect_plan();
  void adopt_plan(const Planner::Result& result, const Series& series);
  bool plan_is_too_tight(const TurningShare& turning) const;
  bool plan_is_current() const { return planned_attempt_ == mission_.attempt(); }

  // In controller_commands.cpp: from the field and the law to a command.
  const Estimate& advance_manoeuvre(const Estimate& estimate);
  void follow_field(const Estimate& travel);
  FieldSample sample_in_time(const State& state) const;
  void lower_top_speed(Limits& allowed, const FieldSample& here, double previous_speed);
  bool wants_new_plan(const Estimate& travel, const FieldSample& here) const;
  void check_sample(const FieldSample& here, Vec2 position);
  void evaluate_error(Vec2 position) noexcept;
  double speed_to_end_at_rest() const;
  void command_manoeuvre();
  void send(Command asked, const Limits& limits);
  void wait_for_plan();
  void slow_down();
  void brake_along_path(const Estimate& estimate);
  bool must_brake() const { return hold_.brakes() || decision_.mission_outcome; }
  double eased_down(double speed) const;
  void fit_speed_to_stop(const Estimate& travel, const Goal& goal, double remaining, Command& asked,
                         const Limits& limits) const;
  const Limits& present_limits();
  Command intended() const;
  double speed_limit(const FieldSample& here) const;

  double period_;
  double timeout_;
  VehicleModel vehicle_;
  SignalReader signals_;
  SampleMonitor sample_monitor_;
  std::shared_ptr<Law> law_;
  std::string law_name_;
  std::unique_ptr<Platform> platform_;
  std::unique_ptr<Estimator> estimator_;
  Mission mission_;
  Manoeuvre manoeuvre_;
  std::unique_ptr<Perception> perception_;  ///< null if there never are obstacles
  Planner planner_;
  bool field_previews_;
  bool field_has_path_;
  bool field_depends_on_time_;
  bool field_has_error_;
  std::unique_ptr<ObstacleGuard> obstacle_guard_;
  std::shared_ptr<const Geofence> geofence_;
  Vec2 home_;  ///< where the run began
  bool takes_goals_;
  bool has_mission_;  ///< it has been given one. Until then, `mission_` holds a placeholder
  bool has_started_ = false;
  std::shared_ptr<const MissionSpec> next_mission_;  ///< null unless a new goal waits
  Hold hold_;
  Handover handover_;
  double speed_limit_ = unlimited;       ///< m/s
  std::uint64_t reviewed_revision_ = 0;  ///< of the obstacles, when the plan was last checked

  Leg leg_;                            ///< the one that the active field was planned for
  Goal last_goal_;                     ///< where that plan leads
  double plan_curvature_ = 0;          ///< 1/m: the largest on the way there
  std::int64_t planned_attempt_ = -1;  ///< likewise
  std::int64_t requested_attempt_ = -1;
  PluginKind calling_ = PluginKind::field;  ///< to blame for an exception
  double intended_curvature_ = 0;  ///< of the last command, before it was trimmed for the bias
  Estimate reversed_;              ///< the travel view of the estimate, while in reverse
  Goal segment_goal_;              ///< the law's during a manoeuvre, or if the mission has none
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
