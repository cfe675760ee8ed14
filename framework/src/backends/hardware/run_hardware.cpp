#include "hardware/run_hardware.hpp"

#include <future>
#include <thread>

#include "hardware/loop.hpp"
#include "hardware/realtime.hpp"
#include "process/signals.hpp"
#include "record/driven_scenario.hpp"
#include "text/log.hpp"

namespace vfnav::hardware {
namespace {

using namespace std::chrono_literals;

/// The first runs the loop. Each of the others waits to take over from the one before it, so no
/// thread has to be started between a fault and its stop. Four are enough for the controller, the
/// pose source, and the chassis's feedback and stop to fail in turn.
constexpr std::size_t control_threads = 5;

/// A control thread's turn at the loop.
struct Turn {
  std::promise<void> start;
  std::optional<Watchdog::Failure> taken_over;  ///< from the thread before
  process::CrashRecord crash = nullptr;
};

/// What the threads share. One that is stuck in a plugin keeps it all alive, libraries included.
struct Shared {
  Shared(scenario::Scenario loaded, const std::filesystem::path& folder, bool armed)
      : scenario(std::move(loaded)),
        display(scenario.mission),
        recorder(scenario, folder, display),
        planner_watch(scenario.hardware->planning_timeout),
        loop(scenario, armed, {&recorder, &display, &watchdog, &planner_watch}) {}

  scenario::Scenario scenario;
  StatusDisplay display;
  Recorder recorder;
  Watchdog watchdog;
  PlannerWatch planner_watch;
  Loop loop;

  std::array<Turn, control_threads> turns;
  std::atomic<bool> done = false;
};

/// A thread that may be stuck in a plugin when the run ends, such as the planner's or a feed's.
class Background {
 public:
  template <class Work>
  Background(const std::shared_ptr<Shared>& shared, const Work& work) {
    std::promise<void> ending;
    ended_ = ending.get_future();
    thread_ = std::thread([shared, work, ending = std::move(ending)]() mutable {
      work(*shared);
      ending.set_value();
    });
  }

  /// False if it has not ended by `deadline`, and is left behind.
  bool finish(std::chrono::steady_clock::time_point deadline) {
    const bool has_ended = ended_.wait_until(deadline) == std::future_status::ready;
    has_ended ? thread_.join() : thread_.detach();
    return has_ended;
  }

 private:
  std::future<void> ended_;
  std::thread thread_;
};

void serve_planner(Shared& shared) {
  const process::GuardedThread guarded(shared.planner_watch.crash_record());
  // It polls, so that the tick needs no system call to ask for a plan.
  for (; !shared.done; std::this_thread::sleep_for(2ms)) shared.loop.plan();
}

void take_turn(const std::shared_ptr<Shared>& shared, Turn& turn, std::future<void> start) {
  const process::GuardedThread guarded(turn.crash);
  start.wait();
  if (shared->done) return;
  shared->loop.run(turn.taken_over);
  shared->done = true;
}

/// Starts the control threads in turn, and calls no plugin itself. Gives how many of them failed.
std::size_t supervise(Shared& shared, std::array<std::thread, control_threads>& threads) {
  std::size_t failed = 0;
  std::optional<Watchdog::Failure> failure;
  for (Turn& turn : shared.turns) {
    turn.taken_over = failure;
    turn.start.set_value();
    failure = shared.watchdog.watch(turn.crash, shared.done);
    if (!failure) continue;
    const pthread_t stuck = threads.at(failed++).native_handle();
    set_priority(stuck, 0);
    // A chassis that woke up in the middle of a command would send it after the stop, and a pose
    // source may share the chassis's link. The controller can reach no device, and is left to run
    // because it may hold a lock of the heap.
    if (failure->part != Watchdog::Part::controller) process::park_thread(stuck, turn.crash);
  }
  shared.done = true;
  return failed;
}

void warn_if_any(const std::string& refusal) {
  if (!refusal.empty()) log::warning(refusal);
}

void make_realtime(const scenario::Hardware& wishes,
                   std::array<std::thread, control_threads>& control, pthread_t watchdog) {
  if (wishes.priority > 0) {
    // The watchdog must be able to interrupt a control thread that spins.
    std::string refusal = set_priority(watchdog, wishes.priority + 1);
    for (std::thread& thread : control) {
      if (refusal.empty()) refusal = set_priority(thread.native_handle(), wishes.priority);
    }
    warn_if_any(refusal);
  }
  if (wishes.cpu >= 0) warn_if_any(pin_to_cpu(control[0].native_handle(), wishes.cpu));
  if (wishes.lock_memory) warn_if_any(lock_memory());
}

/// Shows the status until the loop has finished. False if a thread is stuck in a plugin.
bool run_threads(const std::shared_ptr<Shared>& shared) {
  std::vector<Background> background;
  background.emplace_back(shared, &serve_planner);
  for (Feed* feed : shared->loop.sources().feeds())
    background.emplace_back(shared, [feed](const Shared& run) { feed->run(run.done); });
  std::array<std::thread, control_threads> control;
  for (std::size_t index = 0; index < control.size(); ++index) {
    Turn& turn = shared->turns.at(index);
    control.at(index) = std::thread(take_turn, shared, std::ref(turn), turn.start.get_future());
  }
  std::promise<void> go;
  std::size_t failed = 0;
  std::thread watchdog([&, start = go.get_future()] {
    start.wait();
    failed = supervise(*shared, control);
  });
  make_realtime(*shared->scenario.hardware, control, watchdog.native_handle());

  // From here on, no crash and no exception on this thread may end the process before the stop.
  const process::CrashGuard guard;
  go.set_value();
  while (!shared->done) {
    try {
      shared->display.show();
    } catch (const std::bad_alloc&) {  // the status line can wait
    }
    std::this_thread::sleep_for(20ms);
  }
  watchdog.join();
  for (std::size_t index = 0; index < control.size(); ++index)
    index < failed ? control.at(index).detach() : control.at(index).join();

  const auto given_up_at = std::chrono::steady_clock::now() + 1s;
  for (Background& thread : background) {
    if (!thread.finish(given_up_at)) ++failed;
  }
  return failed == 0 && process::first_crash() == nullptr;
}

/// A plugin's destructor may hang too, as one that waits for a thread of its own does. Signals are
/// caught, so only a deadline can end that wait. False if it has passed.
bool close_plugins(const std::shared_ptr<Shared>& shared, bool feeds_have_ended) {
  Background closing(shared, [feeds_have_ended](Shared& run) {
    run.loop.close();
    if (!feeds_have_ended) return;
    for (Feed* feed : run.loop.sources().feeds()) feed->close();
  });
  // Each DDS writer may wait 1 s for its last message to be acknowledged.
  return closing.finish(std::chrono::steady_clock::now() + 3s);
}

void warn_of_stuck_plugins(const Loop& loop, bool has_closed, metrics::Summary& summary) {
  std::vector<std::string> stuck;
  for (const Feed* feed : loop.sources().feeds()) {
    if (std::string plugin = feed->busy_plugin(); !plugin.empty()) stuck.push_back(plugin);
  }
  if (stuck.empty() && !has_closed) stuck.emplace_back("the plugin of the chassis or the pose");
  for (const std::string& plugin : stuck)
    summary.warnings.push_back(plugin + " had not returned when the run ended");
}

/// A full disk must not hide how the run ended, and whether the vehicle stopped.
void keep_map(const map::ObstacleMap& obstacles, const std::filesystem::path& folder,
              metrics::Summary& summary) {
  try {
    record::write_received_map(obstacles, folder);
  } catch (const text::OutputError& error) {
    summary.warnings.emplace_back(error.what());
  }
}

}  // namespace

Result run_hardware(const scenario::Scenario& scenario, const std::filesystem::path& folder,
                    bool armed) {
  // This also makes the logger before the crash handlers, so that a plugin's exit() cannot destroy
  // it.
  log::debug("starting the hardware loop");
  process::catch_remaining_signals();
  process::install_crash_handlers();
  const auto shared = std::make_shared<Shared>(scenario, folder, armed);
  const bool plugins_are_sound = run_threads(shared);

  Result result{shared->recorder.finish(), shared->loop.findings()};
  result.goals = shared->recorder.goal_tally();
  shared->loop.report(result.summary);
  const bool has_closed = close_plugins(shared, plugins_are_sound);
  warn_of_stuck_plugins(shared->loop, has_closed, result.summary);
  result.can_be_drawn = result.summary.loop.ticks > 0 && plugins_are_sound && has_closed;
  shared->display.show();
  shared->display.clear_line();

  if (const auto obstacles = shared->loop.sources().newest_map())
    keep_map(*obstacles, folder, result.summary);

  const std::string_view lost = shared->recorder.failure();
  if (!lost.empty() && result.summary.reason.find(lost) == std::string::npos) {
    result.summary.outcome = Outcome::fault;
    result.summary.reason += (result.summary.reason.empty() ? "" : "; ") + std::string(lost);
  }
  return result;
}

}  // namespace vfnav::hardware
