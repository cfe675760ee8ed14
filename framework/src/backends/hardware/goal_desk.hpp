// Hands checked goals to the controller between ticks, and notes what becomes of each.
#pragma once

#include "hardware/loop_view.hpp"
#include "hardware/recorder.hpp"

namespace vfnav::hardware {

class GoalDesk {
 public:
  /// All three must outlive this.
  GoalDesk(const scenario::Scenario& scenario, control::Controller& controller, Recorder& recorder);

  // For one other thread.
  /// False while too many goals are waiting for the tick.
  bool has_room() const { return offered_.write_available() > 0; }
  /// There is room, and `mission` has one waypoint.
  void offer(std::shared_ptr<const control::MissionSpec> mission);
  /// Cancels goal `number`, unless its plan has been replaced. `place` is where its plan leaves the
  /// geofence.
  void forbid(int number, Vec2 place) { forbidden_.push({number, place}); }

  // For the control thread. None of these waits or allocates. `time` is that of log.csv.
  void before_tick(double time, const Pose& vehicle);
  /// Puts the goal's number in place of the waypoint's.
  void after_tick(control::Decision& decision, const Pose& vehicle);
  void end_run(Outcome outcome, double time, const Pose& vehicle);
  /// Of the last goal; 0 for the scenario's own mission.
  int number() const { return number_; }
  /// Of the last goal that was offered and taken.
  const std::optional<Pose>& goal() const { return goal_; }

 private:
  struct Forbidden {
    int number = 0;
    Vec2 place{};
  };

  void note(GoalEvent event, double time, const Pose& vehicle);

  static constexpr std::size_t queue_size = 16;

  control::Controller* controller_;
  Recorder* recorder_;
  Tolerance tolerance_;
  boost::lockfree::spsc_queue<std::shared_ptr<const control::MissionSpec>> offered_{queue_size};
  boost::lockfree::spsc_queue<Forbidden> forbidden_{queue_size};
  /// Of the offering thread, so that the control thread never frees a mission.
  std::vector<std::shared_ptr<const control::MissionSpec>> kept_;

  int next_number_;
  int number_ = 0;
  int planned_number_ = 0;  ///< the goals after it have kept its plan
  int waypoint_ = 0;        ///< as in log.csv
  std::optional<Pose> goal_;
  bool is_under_way_;
};

}  // namespace vfnav::hardware
