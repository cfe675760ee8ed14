#include "hardware/goal_journal.hpp"

#include "text/csv.hpp"

namespace vfnav::hardware {
namespace {

using EventKind = GoalEvent::Kind;

std::string_view name_of(const GoalEvent& event) {
  constexpr std::array<std::string_view, 3> names{"refused", "accepted", "replaced"};
  return event.kind == EventKind::ended ? name_of(event.outcome)
                                        : names.at(static_cast<std::size_t>(event.kind));
}

/// A goal is the only waypoint of its mission, and the controller calls it so. A frame's name comes
/// from the network, and must not steer the terminal.
std::string reason_of(const GoalEvent& event) {
  std::string reason(event.reason.view());
  constexpr std::string_view waypoint = "waypoint 0";
  if (const std::size_t at = reason.find(waypoint); event.goal && at != std::string::npos)
    reason.replace(at, waypoint.size(), "the goal");
  std::ranges::replace_if(
      reason, [](unsigned char letter) { return letter < ' '; }, '?');
  return reason;
}

std::string line_for(const GoalEvent& event, const std::optional<control::PoseError>& error) {
  std::string line = event.kind == EventKind::refused ? "a goal"
                     : event.goal                     ? fmt::format("goal {}", event.number)
                                                      : "the scenario's mission";
  if (event.goal && event.kind <= EventKind::accepted) line += " at " + pose_text(*event.goal);
  line += fmt::format(": {}", name_of(event));
  if (error)
    line += fmt::format(", {:.3f} m and {:.1f}° off", error->position, error->heading / degree);
  return event.reason.empty() ? line : fmt::format("{}; {}", line, reason_of(event));
}

}  // namespace

GoalJournal::GoalJournal(const std::filesystem::path& file, StatusDisplay& display)
    : file_(file), display_(&display) {
  file_.write("t,goal,event,x,y,heading,position_error,heading_error,reason\n");
}

void GoalJournal::add_refusal(const GoalEvent& event) {
  const std::lock_guard lock(mutex_);
  if (refusals_.size() < queue_size) refusals_.push_back(event);
}

void GoalJournal::flush() {
  std::vector<GoalEvent> events;
  {
    const std::lock_guard lock(mutex_);
    events.swap(refusals_);
  }
  events_.consume_all([&](const GoalEvent& event) { events.push_back(event); });
  std::ranges::stable_sort(events, {}, &GoalEvent::time);
  for (const GoalEvent& event : events) write(event);
  file_.flush();
}

void GoalJournal::write(const GoalEvent& event) {
  std::optional<control::PoseError> error;
  if (event.goal && event.kind > EventKind::accepted) {
    error = control::error_from(*event.goal, event.vehicle);
    score(event, *error);
  }
  if (event.kind == EventKind::accepted) {
    accepted_at_ = event.vehicle.position;
  } else {
    ++endings_[name_of(event)];
  }
  display_->tell(line_for(event, error), !event.reason.empty());
  file_.write(fmt::format(
      "{},{},{},{},{},{}\n", event.time ? fmt::format("{:.3f}", *event.time) : "",
      event.kind == EventKind::refused ? "" : std::to_string(event.number), name_of(event),
      event.goal ? fmt::format("{},{},{}", event.goal->position.x, event.goal->position.y,
                               event.goal->heading)
                 : ",,",
      error ? fmt::format("{},{}", error->position, error->heading) : ",",
      text::csv_cell(reason_of(event))));
}

void GoalJournal::score(const GoalEvent& event, const control::PoseError& error) {
  last_error_ = error;
  straight_length_ += norm(event.vehicle.position - accepted_at_);
  if (event.kind != EventKind::ended || event.outcome != Outcome::arrived) return;
  arrivals_.push_back({.waypoint = event.number,
                       .time = event.time.value_or(0),
                       .error = error,
                       .approaches = event.approaches});
}

std::string GoalJournal::tally() const {
  int total = 0;
  std::string counts;
  for (const auto& [name, count] : endings_) {
    counts += fmt::format("{} {} {}", total == 0 ? ":" : ",", count, name);
    total += count;
  }
  return fmt::format("{} goal{}{}", total, total == 1 ? "" : "s", counts);
}

void GoalJournal::report(metrics::Summary& summary) const {
  summary.waypoints.insert(summary.waypoints.end(), arrivals_.begin(), arrivals_.end());
  if (last_error_) summary.final_error = *last_error_;
  summary.metrics.shortest_length = straight_length_;
  if (endings_.size() > endings_.count(name_of(Outcome::arrived)))
    summary.warnings.push_back(tally() + "; goals.csv has the details");
}

}  // namespace vfnav::hardware
