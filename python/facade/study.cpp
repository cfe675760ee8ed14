#include <future>

#include "facade/facade.hpp"
#include "report/study_obstacles.hpp"
#include "report/study_report.hpp"
#include "study/folder.hpp"
#include "study/results.hpp"
#include "study/runner.hpp"

namespace vfnav::python {
namespace {

/// As one of several workers, the caller's thread might be left idle during another's long trial,
/// and so miss Ctrl-C.
void watch_from_this_thread(const std::function<void()>& work, Host& host) {
  std::future<void> done = std::async(std::launch::async, work);
  while (done.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready)
    host.must_stop();
  done.get();
}

}  // namespace

std::string run_study(const Request& request, const Records& records, int threads, Host& host) {
  const plugins::Registry registry = request.load_plugins(host);
  const study::Study loaded = request.text
                                  ? study::load(request.document(), registry, request.assignments)
                                  : study::load_file(request.file, registry, request.assignments);
  for (const std::string& warning : loaded.warnings) host.warn(warning);
  if (host.must_stop()) return {};

  const std::filesystem::path folder =
      study::prepare_folder({request.file, records.folder, records.overwrite}, records.resume);
  study::Journal journal(loaded, folder);
  if (records.kept) report::record_obstacles(loaded, registry, folder);
  const std::vector<bool> finished = journal.finished();
  const auto run_trials = [&] {
    study::run_trials(
        loaded, registry, threads, [&](std::size_t index) { return !finished[index]; },
        [&](const study::TrialRows& rows) {
          // A trial that Python's exception has cut short is left for `resume`.
          if (!host.must_stop()) journal.add(rows);
        },
        [&] { return host.must_stop(); });
  };
  threads == 1 ? run_trials() : watch_from_this_thread(run_trials, host);

  const study::Results results = study::sum_up(loaded, journal);
  text::write_file(folder / record::summary_file, study::to_json(loaded, results));
  if (records.report && !host.must_stop()) report::write_study_report(folder);
  return study::to_table(loaded, results);
}

}  // namespace vfnav::python
