#include "hardware/recorder.hpp"

#include <fmt/core.h>

#include <boost/lockfree/spsc_queue.hpp>
#include <map>
#include <thread>
#include <variant>

#include "hardware/deadline_timer.hpp"
#include "hardware/fixed_text.hpp"
#include "metrics/scorecard.hpp"
#include "record/folder.hpp"
#include "record/live_record.hpp"
#include "record/log_writer.hpp"
#include "text/failure.hpp"

namespace vfnav::hardware {
namespace {

/// A run that has only goals is scored against a stand-in, which the goals' journal overrules.
std::shared_ptr<const control::MissionSpec> scored_mission(const scenario::Scenario& scenario) {
  if (auto mission = scenario.mission_spec()) return mission;
  return std::make_shared<const control::MissionSpec>(
      control::MissionSpec{.waypoints = {control::Waypoint{}}});
}

}  // namespace

class Recorder::Writer {
 public:
  using Event = std::variant<Row, Inputs, MeasuredPose>;

  struct Traffic {
    struct Line {
      double time = 0;
      Label text{};
    };

    explicit Traffic(const std::filesystem::path& path) : file(path) {}

    text::OutputFile file;
    boost::lockfree::spsc_queue<Line> lines{queue_size};
  };

  Writer(const scenario::Scenario& scenario, const std::filesystem::path& folder,
         StatusDisplay& display)
      : live(folder, scenario),
        waypoint_count_(std::ssize(scenario.mission.waypoints)),
        log_(folder / record::log_file, scenario),
        inputs_(folder / record::inputs_file),
        poses_(folder / record::poses_file),
        scorecard_(scored_mission(scenario), 1 / scenario.limits.max_curvature, scenario.obstacles,
                   scenario.limits) {
    if (scenario.lidar || scenario.takes_maps) scorecard_.count_detours();
    const scenario::Hardware& hardware = *scenario.hardware;
    for (const auto& [device, file] : {std::pair{&hardware.chassis, record::chassis_traffic_file},
                                       {&hardware.pose, record::pose_traffic_file},
                                       {&hardware.lidar, record::lidar_traffic_file},
                                       {&hardware.map, record::map_traffic_file},
                                       {&hardware.goals, record::goals_traffic_file}}) {
      if (!device->name().empty())
        traffic_.try_emplace(device->entry().exported.kind, folder / file);
    }
    if (scenario.takes_goals) goals.emplace(folder / record::goals_file, display);
    poses_.write("t,arrival_time,x,y,heading\n");
    thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  }

  void add(const Event& event) {
    if (!events_.push(event)) overflowed_ = true;
  }

  void add(const GoalEvent& event) {
    if (!goals->add(event)) overflowed_ = true;
  }

  Tap tap(std::string_view kind) {
    return [this, &traffic = traffic_.at(kind)](std::string_view line) {
      if (!traffic.lines.push({monotonic_now(), Label(line)})) overflowed_ = true;
    };
  }

  std::string_view failure() const {
    if (failed_) return failure_;
    return overflowed_
               ? "the records cannot be written fast enough; choose a faster disk with --out"
               : "";
  }

  metrics::Summary finish() {
    thread_ = {};
    metrics::Summary summary = scorecard_.summary({});
    if (goals) goals->report(summary);
    return summary;
  }

  record::LiveRecord live;
  std::optional<GoalJournal> goals;

 private:
  static constexpr std::size_t queue_size = 16'384;  // over 5 s at the highest rate

  void work(const std::stop_token& stop) {
    constexpr double between_saves = 30;  // s; the scans and the plans are written whole each time
    double saved_at = monotonic_now();
    for (bool last = false; !last;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));  // the most that kill -9 loses
      last = stop.stop_requested();
      for (Event event; events_.pop(event);) {
        attempt([&] { std::visit([&](const auto& held) { write(held); }, event); });
      }
      attempt([&] { log_.flush(); });
      attempt([&] { inputs_.file().flush(); });
      attempt([&] { poses_.flush(); });
      for (auto& device : traffic_) attempt([&] { write(device.second); });
      if (goals) attempt([&] { goals->flush(); });
      if (!last && monotonic_now() < saved_at + between_saves) continue;
      attempt([&] { live.save(); });
      saved_at = monotonic_now();
    }
  }

  /// One file's failure leaves the others to go on.
  template <class Step>
  void attempt(const Step& step) {
    try {
      step();
    } catch (...) {
      if (failed_) return;
      failure_ = text::current_failure();
      failed_ = true;
    }
  }

  void write(const Row& row) {
    if (!epoch_) inputs_.start(epoch_.emplace(row.clock));
    control::Decision scored = row.decision;
    if (scored.waypoint >= waypoint_count_) {  // a goal that came during the run
      scored.waypoint = 0;
      scored.arrival.reset();
    }
    scorecard_.add(row.motion, scored);
    log_.add(row.motion, row.decision);
  }

  void write(const Inputs& inputs) { inputs_.add(inputs); }

  void write(const MeasuredPose& measured) {
    if (!epoch_) return;
    poses_.write(fmt::format("{:.6f},{:.6f},{},{},{}\n", measured.time - *epoch_,
                             measured.arrival - *epoch_, measured.pose.position.x,
                             measured.pose.position.y, measured.pose.heading));
  }

  void write(Traffic& traffic) const {
    for (Traffic::Line line; traffic.lines.pop(line);) {
      traffic.file.write(fmt::format("({:.6f}) {}\n", line.time + to_unix_time_, line.text.view()));
    }
    traffic.file.flush();
  }

  std::map<std::string_view, Traffic> traffic_;  ///< by the device's kind
  std::int64_t waypoint_count_;
  record::LogWriter log_;
  InputWriter inputs_;
  text::OutputFile poses_;
  metrics::Scorecard scorecard_;
  std::optional<double> epoch_;
  double to_unix_time_ =
      std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count() -
      monotonic_now();

  boost::lockfree::spsc_queue<Event> events_{queue_size};
  std::atomic<bool> overflowed_ = false;
  std::atomic<bool> failed_ = false;
  std::string failure_;  ///< constant once `failed_`
  std::jthread thread_;
};

Recorder::Recorder(const scenario::Scenario& scenario, const std::filesystem::path& folder,
                   StatusDisplay& display)
    : writer_(std::make_unique<Writer>(scenario, folder, display)) {}

Recorder::~Recorder() = default;

void Recorder::add(const Row& row) { writer_->add(row); }
void Recorder::add(const Inputs& inputs) { writer_->add(inputs); }
void Recorder::add(const MeasuredPose& pose) { writer_->add(pose); }
void Recorder::add(const GoalEvent& event) { writer_->add(event); }
Tap Recorder::tap(std::string_view kind) { return writer_->tap(kind); }
void Recorder::add_refusal(const GoalEvent& event) { writer_->goals->add_refusal(event); }
record::LiveRecord& Recorder::live() { return writer_->live; }
std::string_view Recorder::failure() const { return writer_->failure(); }
metrics::Summary Recorder::finish() { return writer_->finish(); }
std::string Recorder::goal_tally() const { return writer_->goals ? writer_->goals->tally() : ""; }

}  // namespace vfnav::hardware
