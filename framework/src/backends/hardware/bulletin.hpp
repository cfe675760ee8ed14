// What the user is told during a run. The loop posts, and another thread shows, so that a blocked
// terminal cannot hold up a stop.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <string>

#include "hardware/rig.hpp"

namespace vfnav::hardware {

struct Status {
  Status() = default;
  Status(std::string_view stage_name, int waypoint_index, const Senses& senses);

  std::string_view stage;  ///< a literal
  int waypoint = 0;
  std::optional<Pose> pose;
  Label quality;
  std::optional<Feedback::Condition> condition;
  Label detail;
  Inputs inputs;
};

class Bulletin {
 public:
  /// `mission` must outlive the bulletin.
  explicit Bulletin(const scenario::Mission& mission);

  // For one thread at a time. Neither waits.
  void post(const Status& status) { statuses_.push(status); }
  void warn(const std::string& message) { warnings_.push(message); }

  /// For one other thread. On a terminal the status line is redrawn in place; elsewhere a line is
  /// logged at each new stage and every few seconds.
  void show();
  void clear_line();

 private:
  std::string line_for(const Status& status) const;

  const scenario::Mission* mission_;
  bool on_terminal_;
  bool line_is_drawn_ = false;
  std::string_view logged_stage_;
  double logged_at_ = 0;
  boost::lockfree::spsc_queue<Status> statuses_{16};
  boost::lockfree::spsc_queue<std::string> warnings_{16};
};

/// What a dry run found: the devices' state, and each waypoint's range and bearing.
std::string dry_run_findings(const scenario::Scenario& scenario, const Senses& senses);

}  // namespace vfnav::hardware
