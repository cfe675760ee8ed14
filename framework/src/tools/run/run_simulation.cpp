#include "run/run_simulation.hpp"

#include <fmt/core.h>

#include "process/crash_report.hpp"
#include "process/signals.hpp"
#include "record/folder.hpp"
#include "record/live_record.hpp"
#include "record/log_writer.hpp"
#include "record/summary_json.hpp"
#include "sim/simulation.hpp"

namespace vfnav::run {
namespace {

/// log.csv holds the truth. Once a measured pose differs from it, poses.csv is written too, as on
/// hardware, so that `identify` sees what the controller saw.
class PoseRecord {
 public:
  explicit PoseRecord(std::filesystem::path file) : path_(std::move(file)) {}

  void add(const control::Observation& seen, const Pose& truth) {
    const Pose& pose = seen.pose;
    if (!file_) {
      if (pose.position == truth.position && pose.heading == truth.heading) return;
      file_.emplace(path_).write("t,arrival_time,x,y,heading\n");
    }
    if (seen.pose_time <= last_time_) return;
    last_time_ = seen.pose_time;
    file_->write(fmt::format("{},{},{},{},{}\n", seen.pose_time, seen.time, pose.position.x,
                             pose.position.y, pose.heading));
  }

  void close() {
    if (file_) file_->close();
  }

 private:
  std::filesystem::path path_;
  std::optional<text::OutputFile> file_;
  double last_time_ = -unlimited;
};

}  // namespace

metrics::Summary run_simulation(const scenario::Scenario& scenario,
                                const std::filesystem::path& folder,
                                const record::Provenance& provenance,
                                const std::function<bool()>& must_stop) {
  record::LogWriter log(folder / record::log_file, scenario);
  PoseRecord poses(folder / record::poses_file);
  record::LiveRecord live(folder, scenario);
  metrics::Histogram latency;
  std::optional<sim::Simulation> begun;
  const auto finish = [&] {
    log.close();
    poses.close();
    live.save();
    metrics::Summary summary = begun ? begun->summary() : metrics::Summary();
    summary.loop.latency = latency.percentiles();
    return summary;
  };
  const auto describe = [&](process::Crash& crash) {
    if (begun) begun->blame(crash);
  };
  const auto save = [&](const process::Crash& crash) {
    metrics::Summary summary = finish();
    summary.outcome = Outcome::fault;
    summary.reason = crash.reason();
    text::write_file(folder / record::summary_file, record::to_json(summary, &provenance));
  };

  {
    const process::CrashNote note({describe, save});
    sim::Simulation& simulation = begun.emplace(scenario);
    for (bool over = false; !over;) {
      const control::Decision& decision = simulation.step(&latency);
      process::stop_for_crash_report();
      log.add(simulation.truth(), decision, simulation.hidden_distance());
      if (const Scan* scan = simulation.newest_scan();
          scan != nullptr && scan->time == decision.time)
        live.add_scan(*scan, decision.state.pose);
      if (decision.plan) live.add_plan(decision.time, simulation.controller().planned_path());
      poses.add(simulation.sensed(), simulation.truth().pose);
      over = decision.outcome || process::caught_signal() != 0 || (must_stop && must_stop());
    }
  }
  metrics::Summary summary = finish();
  if (summary.outcome == Outcome::interrupted) summary.reason = process::interruption_reason();
  return summary;
}

}  // namespace vfnav::run
