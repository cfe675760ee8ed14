#include "hardware/feed.hpp"

#include <poll.h>

#include <thread>

#include "record/live_record.hpp"

namespace vfnav::hardware {
namespace {

/// s. These threads have no real-time priority, so they get more time than the tick's plugins. A
/// source of maps copies a whole map in one call.
double call_timeout_of(std::string_view kind, const scenario::Hardware& hardware) {
  constexpr double shortest = 0.3;
  return kind == GridSource::kind ? hardware.planning_timeout
                                  : std::max(shortest, hardware.tick_timeout);
}

}  // namespace

Feed::Feed(const plugins::Choice& choice, const Services& services)
    : services_(services),
      kind_(choice.entry().exported.kind),
      name_(choice.name()),
      source_(choice.make<LiveSource>(services.scenario->context())),
      tap_(services.recorder->tap(kind_)),
      call_timeout_(call_timeout_of(kind_, *services.scenario->hardware)),
      watch_(services.scenario->hardware->planning_timeout) {}

Feed::PluginCall::PluginCall(Feed& feed, double timeout) : feed_(&feed) {
  feed.is_in_plugin_ = true;
  feed.watch_.begin_job(timeout);
}

Feed::PluginCall::~PluginCall() {
  feed_->watch_.begin_job();
  feed_->is_in_plugin_ = false;
}

void Feed::run(const std::atomic<bool>& done) noexcept {
  const process::GuardedThread guarded(watch_.crash_record());
  try {
    serve(done);
  } catch (...) {
    failure_ = current_reason();
    has_failed_ = true;
  }
  watch_.end_job();
}

void Feed::serve(const std::atomic<bool>& done) {
  constexpr int longest_sleep = 20;  // ms
  for (; !services_.loop->is_placed; std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
    if (done) return;
  }
  pollfd input{.fd = open(), .events = POLLIN, .revents = 0};
  const double given_up_at = monotonic_now() + services_.scenario->hardware->startup_timeout;
  for (; !done; ::poll(&input, 1, longest_sleep)) {
    watch_.begin_job();
    take(monotonic_now());
    follow_plan();
    watch_.end_job();
    if (is_ready_ || monotonic_now() < given_up_at) continue;
    const PluginCall call(*this, call_timeout_);
    throw std::runtime_error(delay(source_->silence()));
  }
  follow_plan();
}

/// Gives the source's descriptor.
int Feed::open() {
  const scenario::Hardware& hardware = *services_.scenario->hardware;
  const LoopView::Placement& placement = services_.loop->placement;
  const PluginCall call(*this, std::max(hardware.startup_timeout, hardware.planning_timeout));
  source_->set_frames({.fixed = std::string(placement.fixed_frame.view()),
                       .fixed_pose = placement.anchor,
                       .body = std::string(placement.body_frame.view()),
                       .body_pose = hardware.pose_handling.antenna});
  source_->open(tap_);
  return source_->descriptor();
}

// The goal is read before the path, so the path is never older than the goal.
void Feed::follow_plan() {
  const int goal = services_.loop->planned_goal;
  auto path = goal == LoopView::no_plan ? nullptr : services_.controller->planned_path();
  if (path == path_ && goal == planned_goal_) return;
  path_ = std::move(path);
  planned_goal_ = goal;
  std::vector<Pose> poses;
  if (path_) {
    review(*path_, goal);
    services_.recorder->live().add_plan(services_.loop->planned_at, path_);
    for (const control::PlannedPath::Point& point : path_->points) poses.push_back(point.pose);
  }
  const PluginCall call(*this, call_timeout_);
  source_->planned(poses);
}

Reason Feed::check(double now) const {
  if (has_failed_) return Reason::format("{} '{}' failed: {}", kind_, name_, failure_.view());
  const char* failure = watch_.failure(now);
  if (failure == nullptr) return {};
  return is_in_plugin_ ? Reason::format("{} '{}' {}", kind_, name_, failure)
                       : Reason::format("the thread for hardware.{} {}", kind_, failure);
}

void Feed::close() {
  const PluginCall call(*this, call_timeout_);
  source_.reset();
}

std::string Feed::busy_plugin() const {
  return is_in_plugin_ ? fmt::format("{} '{}'", kind_, name_) : "";
}

void Feed::describe(std::string text) {
  const std::lock_guard lock(mutex_);
  description_ = std::move(text);
}

std::string Feed::report() const {
  const std::lock_guard lock(mutex_);
  return fmt::format("  {:<12} {}: {}\n", kind_, name_,
                     description_.empty() ? "nothing has arrived" : description_);
}

}  // namespace vfnav::hardware
