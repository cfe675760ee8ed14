// What the user is told during a run. The loop posts, and another thread shows, so that a blocked
// terminal cannot hold up a stop.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <mutex>
#include <string>

#include "control/decision.hpp"
#include "control/mission/mission_spec.hpp"
#include "hardware/sensor_state.hpp"
#include "hardware/stage.hpp"

namespace vfnav::hardware {

class StatusDisplay {
 public:
  /// `mission` must outlive the display.
  explicit StatusDisplay(const control::MissionSpec& mission);

  // For one thread at a time. Neither waits nor allocates.
  /// It passes on a new stage at once, and otherwise five updates a second.
  /// `goal` is the last that came during the run.
  void post(Stage stage, const control::Decision& decision, const std::optional<Pose>& goal,
            const SensorState& sensors);
  void warn(const Reason& message) { warnings_.push(message); }

  /// For any thread but the loop's.
  void tell(std::string message, bool is_warning = false);

  /// For one other thread. On a terminal the status line is redrawn in place; elsewhere a line is
  /// logged at each new stage and every few seconds.
  void show();
  void clear_line();

 private:
  struct Status {
    Stage stage = Stage::connecting;
    control::Activity activity = control::Activity::idle;
    int waypoint = 0;
    std::optional<Pose> goal{};
    std::optional<Pose> pose{};
    Label quality{};
    std::optional<Feedback::Condition> condition{};
    Label detail{};
    Inputs inputs{};
  };

  /// Lets through each new stage, and otherwise one update in every `period`, in s.
  struct Throttle {
    double period = 0;
    Stage last_stage = Stage::connecting;
    double last_time = 0;

    bool passes(Stage stage, double now);
  };

  static constexpr std::size_t queue_size = 16;  // 3 s of updates; later ones are dropped

  struct Message {
    std::string text{};
    bool is_warning = false;
  };

  void show_messages();
  std::string progress_of(const Status& status, const Pose& pose) const;
  std::string line_for(const Status& status) const;

  const control::MissionSpec* mission_;
  bool on_terminal_;
  bool line_is_drawn_ = false;
  Throttle posting_{.period = 0.2};  // as fast as a person can read
  Throttle logging_{.period = 5};    // keeps an hour's log short
  boost::lockfree::spsc_queue<Status> statuses_{queue_size};
  boost::lockfree::spsc_queue<Reason> warnings_{queue_size};
  std::mutex mutex_;
  std::vector<Message> messages_;  ///< under the mutex
};

/// "x 1.00 y 2.00 heading 90.00°"
std::string pose_text(const Pose& pose);
/// ", 1.00 m/s, steering 5.00°", as far as they are measured.
std::string inputs_text(const Inputs& inputs);

}  // namespace vfnav::hardware
