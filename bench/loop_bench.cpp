// The hardware loop itself, armed and recording, against emulated devices on pseudo-terminals.
#include <fmt/core.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <future>
#include <thread>

#include "cyclictest.hpp"
#include "hardware/emulation.hpp"
#include "hardware/realtime.hpp"
#include "hardware/run_hardware.hpp"
#include "links/device_end.hpp"
#include "links/stream.hpp"
#include "quiet.hpp"
#include "suite.hpp"
#include "timing.hpp"

namespace vfnav::bench {
namespace {

using namespace std::chrono_literals;

constexpr int drive_seconds = 5;

/// The goal is out of reach in the time. The watchdogs are patient, so that a busy machine shows in
/// the figures and does not end the run.
constexpr const char* emulated_car = R"(
mode: hardware
rate: 1000
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1, min_turn_radius: 1.4}}
field: ft_c2vf
law: saturation_free
mission: {waypoints: [{x: 100, y: 20, heading: 0}]}
hardware:
  chassis: {type: can, profile: hunter2, link: slcan, device: none, timeout: 2}
  pose: {type: nmea, device: none, emulated_rate: 100, timeout: 2}
  tick_timeout: 1
)";

/// Keeps the emulated devices talking for as long as it lives.
class EmulatedCar {
 public:
  EmulatedCar(const Inputs& inputs, std::vector<std::string> settings)
      : inputs_(&inputs),
        settings_(std::move(settings)),
        scenario_(load_text(inputs, emulated_car, settings_)),
        emulation_(scenario_),
        links_(emulation_.assignments()),
        thread_([this](const std::stop_token& stop) {
          for (const auto began = Clock::now(); !stop.stop_requested();) {
            emulation_.step(std::chrono::duration<double>(Clock::now() - began).count());
            std::this_thread::sleep_for(2ms);
          }
        }) {}

  /// The pseudo-terminal of "chassis" or "pose".
  std::string device(std::string_view part) const {
    const std::string key = fmt::format("hardware.{}.device=", part);
    const auto link = std::ranges::find_if(links_, [&](auto& it) { return it.starts_with(key); });
    if (link == links_.end()) throw std::runtime_error("the emulator gave no " + key);
    return link->substr(key.size());
  }

  metrics::Summary drive(const std::vector<std::string>& changes = {}) const {
    std::vector<std::string> all{fmt::format("timeout={}", drive_seconds)};
    for (const auto* more : {&settings_, &links_, &changes}) {
      all.insert(all.end(), more->begin(), more->end());
    }
    std::string folder = std::filesystem::temp_directory_path() / "vfnav-bench-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
    metrics::Summary summary =
        hardware::run_hardware(load_text(*inputs_, emulated_car, all), folder, true).summary;
    std::filesystem::remove_all(folder);
    if (summary.outcome != Outcome::timeout) throw std::runtime_error(summary.reason);
    return summary;
  }

 private:
  MutedStandardError muted_;  ///< the loop's status and log lines; a failure is thrown instead
  const Inputs* inputs_;
  std::vector<std::string> settings_;
  scenario::Scenario scenario_;
  hardware::Emulation emulation_;
  std::vector<std::string> links_;
  std::jthread thread_;
};

bool may_take_priority(int priority) {
  return std::async(std::launch::async,
                    [=] { return hardware::set_priority(pthread_self(), priority).empty(); })
      .get();
}

/// cyclictest runs over the same seconds, so both meet the same load.
void time_wake_up(benchmark::State& state, const Inputs& inputs, int priority) {
  if (priority > 0 && !may_take_priority(priority + 1)) {
    return state.SkipWithError("real-time priority is not allowed; raise `ulimit -r`");
  }
  for ([[maybe_unused]] const auto iteration : state) {
    const EmulatedCar car(inputs, {fmt::format("hardware.realtime.priority={}", priority)});
    auto peer = std::async(std::launch::async, run_cyclictest, 1000 * drive_seconds, priority);
    const metrics::Summary summary = car.drive();
    const metrics::Percentiles lateness = summary.loop.lateness.value();
    report(state, lateness);
    state.counters["ticks_run"] = static_cast<double>(summary.loop.ticks);
    state.counters["ticks_missed"] = static_cast<double>(summary.loop.missed_ticks);
    state.counters["elapsed_ms"] = 1000 * summary.metrics.time + 1;  // the last tick's period too
    if (const auto peers = peer.get()) {
      state.counters["cyclictest_p99_ns"] = 1e9 * peers->p99;
      state.counters["vs_cyclictest"] = lateness.p99 / peers->p99;
    } else {
      state.SetLabel("cyclictest (rt-tests) is missing, or may not run");
    }
  }
}

/// Stands in both links, and times each pose from its last byte to the next command's first.
class Wiretap {
 public:
  explicit Wiretap(const EmulatedCar& car)
      : chassis_(links::Address{car.device("chassis")}.open()),
        receiver_(links::Address{car.device("pose")}.open()) {}

  std::vector<std::string> assignments() const {
    return {"hardware.chassis.device=" + to_host_chassis_.address(),
            "hardware.pose.device=" + to_host_pose_.address()};
  }

  /// It looks every 20 µs, which is the figure's resolution.
  void relay(const std::stop_token& stop) {
    prctl(PR_SET_TIMERSLACK, 1);
    for (; !stop.stop_requested(); std::this_thread::sleep_for(20us)) {
      const std::string_view pose = receiver_.read();
      // Commands are taken just before a pose is passed on, so that no older one counts for it.
      const std::string_view sent = to_host_chassis_.read();
      const auto now = Clock::now();
      if (sent.find(motion_command) != std::string_view::npos) {
        if (pose_ended_) latencies_.add(now - *std::exchange(pose_ended_, std::nullopt));
        driving_ = true;
      }
      if (driving_ && !pose_ended_ && pose.ends_with('\n')) pose_ended_ = now;
      if (!pose.empty()) to_host_pose_.write(pose);
      if (!sent.empty()) chassis_.write(sent);
      if (const auto heard = chassis_.read(); !heard.empty()) to_host_chassis_.write(heard);
    }
  }

  metrics::Percentiles latencies() const { return latencies_.percentiles(); }

 private:
  static constexpr std::string_view motion_command = "t111";  // the Hunter's, in SLCAN

  links::Stream chassis_;
  links::Stream receiver_;
  links::DeviceEnd to_host_chassis_;
  links::DeviceEnd to_host_pose_;
  bool driving_ = false;
  std::optional<Clock::time_point> pose_ended_;
  metrics::Histogram latencies_;
};

void time_pose_to_command(benchmark::State& state, const Inputs& inputs, int rate) {
  for ([[maybe_unused]] const auto iteration : state) {
    // Poses come at a rate that shares no factor with the loop's, so they meet it at every phase.
    const EmulatedCar car(
        inputs,
        {fmt::format("rate={}", rate), fmt::format("hardware.chassis.period={}", 1.0 / rate),
         fmt::format("hardware.pose.emulated_rate={}", rate > 100 ? 97 : 23)});
    Wiretap tap(car);
    std::jthread relay([&](const std::stop_token& stop) { tap.relay(stop); });
    const metrics::Summary summary = car.drive(tap.assignments());
    relay.request_stop();
    relay.join();
    report(state, tap.latencies());
    state.counters["tick_p50_ns"] = 1e9 * summary.loop.latency.p50;
  }
}

void add_loop_benchmarks(const Inputs& inputs) {
  const auto add_drive = [&](const std::string& name, auto time, int setting) {
    add(name, [&inputs, time, setting](benchmark::State& state) { time(state, inputs, setting); })
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  };
  add_drive("loop/wake_up/ordinary", time_wake_up, 0);
  add_drive("loop/wake_up/realtime", time_wake_up, 80);
  add_drive("loop/pose_to_command/1000Hz", time_pose_to_command, 1000);
  add_drive("loop/pose_to_command/50Hz", time_pose_to_command, 50);
}

const Suite loop_suite(add_loop_benchmarks);

}  // namespace
}  // namespace vfnav::bench
