#include "hardware/run_hardware.hpp"

#include <csignal>
#include <future>
#include <thread>

#include "hardware/loop.hpp"
#include "hardware/realtime.hpp"
#include "process/signals.hpp"
#include "text/log.hpp"

namespace vfnav::hardware {
namespace {

using namespace std::chrono_literals;

/// What the threads share. One that is stuck in a plugin keeps it all alive, libraries included.
struct Shared {
  Shared(scenario::Scenario loaded, const std::filesystem::path& folder, bool armed)
      : scenario(std::move(loaded)),
        recorder(scenario, folder),
        display(scenario.mission),
        loop(scenario, armed, recorder, watchdog, display) {}

  scenario::Scenario scenario;
  Recorder recorder;
  StatusDisplay display;
  Watchdog watchdog;
  Loop loop;

  std::promise<void> go;
  std::atomic<bool> done = false;
  std::atomic<bool> control_is_stuck = false;
  std::atomic<bool> planner_has_ended = false;
};

void warn_if_any(const std::string& refusal) {
  if (!refusal.empty()) log::warning(refusal);
}

void make_realtime(const scenario::Hardware& wishes, pthread_t control, pthread_t watchdog) {
  if (wishes.priority > 0) {
    // The watchdog must be able to interrupt a control thread that spins.
    const std::string refusal = set_priority(watchdog, wishes.priority + 1);
    warn_if_any(refusal.empty() ? set_priority(control, wishes.priority) : refusal);
  }
  if (wishes.cpu >= 0) warn_if_any(pin_to_cpu(control, wishes.cpu));
  if (wishes.lock_memory) warn_if_any(lock_memory());
}

}  // namespace

Result run_hardware(const scenario::Scenario& scenario, const std::filesystem::path& folder,
                    bool armed) {
  const auto shared = std::make_shared<Shared>(scenario, folder, armed);
  // Ctrl-Z and Ctrl-\ would otherwise leave the vehicle to its last command.
  for (const int signal : {SIGTSTP, SIGQUIT}) process::catch_signal(signal);
  std::signal(SIGTTOU, SIG_IGN);
  catch_crashes();

  std::thread planner([shared] {
    survive_crash();
    for (; !shared->done; std::this_thread::sleep_for(2ms)) shared->loop.plan();
    shared->planner_has_ended = true;
  });
  std::thread control([shared] {
    shared->go.get_future().wait();
    shared->loop.run();
    shared->done = true;
  });
  std::thread watchdog([shared, control_thread = control.native_handle()] {
    const auto stuck =
        shared->watchdog.watch(shared->scenario.hardware->tick_timeout, shared->done);
    if (!stuck) return;
    shared->control_is_stuck = true;
    set_priority(control_thread, 0);
    shared->loop.take_over(*stuck);
    shared->done = true;
  });
  make_realtime(*scenario.hardware, control.native_handle(), watchdog.native_handle());
  shared->go.set_value();

  for (; !shared->done; std::this_thread::sleep_for(20ms)) shared->display.show();
  watchdog.join();
  shared->control_is_stuck ? control.detach() : control.join();
  Result result{shared->recorder.finish(), shared->loop.findings()};
  for (int count = 0; count < 100 && !shared->planner_has_ended; ++count)
    std::this_thread::sleep_for(10ms);
  const bool planner_is_stuck = !shared->planner_has_ended;
  planner_is_stuck ? planner.detach() : planner.join();
  result.can_be_drawn =
      result.summary.loop.ticks > 0 && !planner_is_stuck && !shared->control_is_stuck;
  shared->loop.report(result.summary);
  shared->loop.close();
  shared->display.show();
  shared->display.clear_line();

  const std::string_view lost = shared->recorder.failure();
  if (!lost.empty() && result.summary.reason.find(lost) == std::string::npos) {
    result.summary.outcome = Outcome::fault;
    result.summary.reason += (result.summary.reason.empty() ? "" : "; ") + std::string(lost);
  }
  return result;
}

}  // namespace vfnav::hardware
