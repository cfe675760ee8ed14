// The thread of a lidar, a source of maps or a source of goals. Each has its own, so that none
// delays another, and none delays the tick.
#pragma once

#include <mutex>

#include "control/planning/planned_path.hpp"
#include "hardware/loop_view.hpp"
#include "hardware/planner_watch.hpp"
#include "hardware/recorder.hpp"
#include "hardware/status_display.hpp"
#include "vfnav/live_source.hpp"

namespace vfnav::hardware {

class Feed {
 public:
  /// All must outlive the feed.
  struct Services {
    const scenario::Scenario* scenario = nullptr;
    const LoopView* loop = nullptr;
    control::Controller* controller = nullptr;
    Recorder* recorder = nullptr;
    StatusDisplay* display = nullptr;
  };

  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;
  virtual ~Feed() = default;

  /// The thread's body. It opens the source once the vehicle is placed, and serves it until `done`
  /// or a failure.
  void run(const std::atomic<bool>& done) noexcept;

  // For the control thread. Neither waits nor allocates.
  /// The vehicle may start, as far as this source goes. It stays true.
  bool is_ready() const { return is_ready_; }
  /// The source has thrown, hung or crashed, or was not ready in time.
  Reason check(double now) const;

  /// Its line of a dry run's report.
  std::string report() const;

  /// Destroys the source, once `run` has returned.
  void close();
  /// "map 'ros2'" while a call of the source is under way, and otherwise empty. For any thread.
  std::string busy_plugin() const;

 protected:
  /// Throws InputError.
  Feed(const plugins::Choice& choice, const Services& services);

  /// Takes in what has arrived.
  virtual void take(double now) = 0;
  /// Why it is not ready, given the source's own reason for having sent nothing.
  virtual std::string delay(const std::string& silence) const { return silence; }
  /// Each new plan, with the number of its goal.
  virtual void review(const control::PlannedPath& /*path*/, int /*goal*/) {}

  /// Calls `next` of the source, which is a `Kind`.
  template <class Kind>
  auto next(double now) {
    const PluginCall call(*this, call_timeout_);
    return static_cast<Kind&>(*source_).next(now);
  }

  void set_ready() { is_ready_ = true; }
  /// What the source has given so far, for `report`.
  void describe(std::string text);
  const Services& services() const { return services_; }

  std::mutex& mutex() const { return mutex_; }

 private:
  /// While this exists, the source is to blame for a hang or a crash.
  class PluginCall {
   public:
    PluginCall(Feed& feed, double timeout);
    PluginCall(const PluginCall&) = delete;
    PluginCall& operator=(const PluginCall&) = delete;
    ~PluginCall();

   private:
    Feed* feed_;
  };

  void serve(const std::atomic<bool>& done);
  int open();
  void follow_plan();

  Services services_;
  std::string_view kind_;
  std::string_view name_;
  std::shared_ptr<LiveSource> source_;
  Tap tap_;
  double call_timeout_;  ///< s

  PlannerWatch watch_;
  std::atomic<bool> is_in_plugin_ = false;
  std::atomic<bool> is_ready_ = false;
  std::atomic<bool> has_failed_ = false;
  Reason failure_;  ///< constant once `has_failed_`

  std::shared_ptr<const control::PlannedPath> path_;  ///< the last that the source was told of
  int planned_goal_ = LoopView::no_plan;

  mutable std::mutex mutex_;
  std::string description_;
};

}  // namespace vfnav::hardware
