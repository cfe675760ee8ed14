#include "hardware/recorder.hpp"

#include <fmt/core.h>

#include <boost/lockfree/spsc_queue.hpp>
#include <thread>
#include <variant>

#include "hardware/deadline_timer.hpp"
#include "hardware/fixed_text.hpp"
#include "metrics/scorecard.hpp"
#include "record/folder.hpp"
#include "record/log_writer.hpp"
#include "text/failure.hpp"

namespace vfnav::hardware {

class Recorder::Writer {
 public:
  using Event = std::variant<Row, Inputs, MeasuredPose>;

  struct Traffic {
    struct Line {
      double time = 0;
      Label text{};
    };

    text::OutputFile file;
    boost::lockfree::spsc_queue<Line> lines{queue_size};
  };

  Writer(const scenario::Scenario& scenario, const std::filesystem::path& folder)
      : chassis{text::OutputFile(folder / record::chassis_traffic_file)},
        pose{text::OutputFile(folder / record::pose_traffic_file)},
        log_(folder / record::log_file, scenario),
        inputs_(folder / record::inputs_file),
        poses_(folder / record::poses_file),
        scorecard_(scenario.mission_spec(), 1 / scenario.limits.max_curvature, scenario.obstacles,
                   scenario.limits) {
    poses_.write("t,arrival_time,x,y,heading\n");
    thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  }

  void add(const Event& event) {
    if (!events_.push(event)) overflowed_ = true;
  }

  Tap tap(Traffic& traffic) {
    return [this, &traffic](std::string_view line) {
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
    return scorecard_.summary({});
  }

  Traffic chassis;
  Traffic pose;

 private:
  static constexpr std::size_t queue_size = 16'384;  // over 5 s at the highest rate

  void work(const std::stop_token& stop) {
    for (bool last = false; !last;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));  // the most that kill -9 loses
      last = stop.stop_requested();
      for (Event event; events_.pop(event);) {
        attempt([&] { std::visit([&](const auto& held) { write(held); }, event); });
      }
      attempt([&] { log_.flush(); });
      attempt([&] { inputs_.file().flush(); });
      attempt([&] { poses_.flush(); });
      attempt([&] { write(chassis); });
      attempt([&] { write(pose); });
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
    scorecard_.add(row.motion, row.decision);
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

Recorder::Recorder(const scenario::Scenario& scenario, const std::filesystem::path& folder)
    : writer_(std::make_unique<Writer>(scenario, folder)) {}

Recorder::~Recorder() = default;

void Recorder::add(const Row& row) { writer_->add(row); }
void Recorder::add(const Inputs& inputs) { writer_->add(inputs); }
void Recorder::add(const MeasuredPose& pose) { writer_->add(pose); }
Tap Recorder::chassis_tap() { return writer_->tap(writer_->chassis); }
Tap Recorder::pose_tap() { return writer_->tap(writer_->pose); }
std::string_view Recorder::failure() const { return writer_->failure(); }
metrics::Summary Recorder::finish() { return writer_->finish(); }

}  // namespace vfnav::hardware
