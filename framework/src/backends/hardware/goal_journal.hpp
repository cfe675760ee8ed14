// What became of each goal of a run that takes goal after goal: goals.csv, the lines on the
// terminal, and the goals' part of the summary.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <map>
#include <mutex>

#include "hardware/status_display.hpp"
#include "metrics/summary.hpp"
#include "text/output_file.hpp"

namespace vfnav::hardware {

struct GoalEvent {
  enum class Kind { refused, accepted, replaced, ended };

  Kind kind = Kind::refused;
  std::optional<double> time{};  ///< s, as in log.csv; nothing before its first row
  /// As in the `waypoint` column: goals are numbered on from the scenario's own waypoints.
  int number = 0;
  /// Nothing for the scenario's own mission, and for a goal that could not be read.
  std::optional<Pose> goal{};
  Pose vehicle{};
  Outcome outcome = Outcome::arrived;  ///< of one that has ended
  int approaches = 1;
  Reason reason{};
};

class GoalJournal {
 public:
  /// `display` must outlive this. Throws text::OutputError.
  GoalJournal(const std::filesystem::path& file, StatusDisplay& display);

  /// For the control thread. It neither waits nor allocates, and gives false if the event is lost.
  bool add(const GoalEvent& event) { return events_.push(event); }
  /// For any other thread.
  void add_refusal(const GoalEvent& event);

  // For one other thread.
  /// Writes and shows what has been added. Throws text::OutputError.
  void flush();
  /// "5 goals: 3 arrived, 1 refused, 1 replaced"
  std::string tally() const;
  /// `summary` has been scored against the scenario's own mission alone.
  void report(metrics::Summary& summary) const;

 private:
  void write(const GoalEvent& event);
  void score(const GoalEvent& event, const control::PoseError& error);

  static constexpr std::size_t queue_size = 1024;  // a tick adds a few dozen events at most

  text::OutputFile file_;
  StatusDisplay* display_;
  boost::lockfree::spsc_queue<GoalEvent> events_{queue_size};
  std::mutex mutex_;
  std::vector<GoalEvent> refusals_;

  std::map<std::string_view, int> endings_;  ///< counted, by their names
  std::vector<metrics::WaypointResult> arrivals_;
  std::optional<control::PoseError> last_error_;
  Vec2 accepted_at_;
  double straight_length_ = 0;  ///< m from where each goal was accepted to where it ended
};

}  // namespace vfnav::hardware
