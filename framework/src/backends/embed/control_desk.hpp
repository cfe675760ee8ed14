// Takes a program's requests on any thread, checks them there, and passes them on to the tick.
#pragma once

#include <functional>
#include <mutex>

#include "embed/latest.hpp"
#include "scenario/live_mission.hpp"

namespace vfnav::embed {

class ControlDesk {
 public:
  using MakeMission = std::function<scenario::LiveMission(const scenario::Outset&)>;

  /// Both must outlive it.
  ControlDesk(const scenario::Scenario& scenario, control::Controller& controller)
      : scenario_(scenario), controller_(controller), obstacles_(scenario.obstacles) {}

  // For any thread, as in Navigator. They throw InputError.
  config::Warnings set_mission(const MakeMission& make);
  void cancel();
  void set_paused(bool paused);
  void set_speed_limit(double speed);
  void set_map(const OccupancyGrid& grid);
  /// `origin` is the time, on the scan's clock, at which the controller's clock was 0, if it runs.
  void add_scan(Scan scan, std::optional<double> origin);
  std::vector<Pose> planned_path();

  // For the tick's thread, before and after each tick. They neither allocate, free nor lock.
  /// `time` is in s. False while a newer mission than the controller's waits for its turn.
  bool deliver(double time);
  void report(const control::Decision& decision, std::optional<double> altitude);

 private:
  /// All that has been asked for so far, so that the tick needs only the newest.
  struct Requests {
    std::shared_ptr<const control::MissionSpec> mission{};
    std::uint64_t missions = 0;  ///< how many have been given
    bool cancelled = false;      ///< since the last of them
    bool paused = false;
    bool too_slow = false;           ///< the speed limit is one that cannot be driven at
    double speed_limit = unlimited;  ///< m/s: the last one that can
  };

  struct Report {
    std::optional<Pose> pose{};
    std::optional<double> altitude{};  ///< m above home
    std::uint64_t missions = 0;        ///< how many have been delivered
    bool has_plan = false;             ///< for the last of them, which is under way
    bool has_failed = false;           ///< with a fault
  };

  template <class Change>
  void request(const Change& change);
  scenario::Outset outset();

  const scenario::Scenario& scenario_;
  control::Controller& controller_;
  Latest<Requests> to_tick_;
  Latest<Report> from_tick_;
  // The tick's own.
  Report report_;
  bool awaits_plan_ = false;               ///< for the last mission that was delivered
  double undisturbed_until_ = -unlimited;  ///< s; that plan is not cancelled before then

  std::mutex mutex_;  ///< among the callers, for the next three members. No slow work is done in it
  Requests requests_;
  std::shared_ptr<const map::ObstacleMap> obstacles_;
  /// Those that the controller may still hold, so that the tick is never the one to free them.
  std::vector<std::shared_ptr<const control::MissionSpec>> missions_;

  std::mutex sensing_mutex_;  ///< the controller takes scans and maps on one thread at a time
};

}  // namespace vfnav::embed
