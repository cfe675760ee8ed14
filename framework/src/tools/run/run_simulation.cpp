#include "run/run_simulation.hpp"

#include "process/signals.hpp"
#include "record/folder.hpp"
#include "record/log_writer.hpp"
#include "sim/simulation.hpp"

namespace vfnav::run {

metrics::Summary run_simulation(const scenario::Scenario& scenario,
                                const std::filesystem::path& folder) {
  record::LogWriter log(folder / record::log_file, scenario);
  sim::Simulation simulation(scenario);
  metrics::Histogram latency;
  for (bool over = false; !over;) {
    const control::Decision& decision = simulation.step(&latency);
    log.add(simulation.truth(), decision);
    over = decision.outcome || process::caught_signal() != 0;
  }
  log.close();

  metrics::Summary summary = simulation.summary();
  summary.loop.latency = latency.percentiles();
  if (summary.outcome == Outcome::interrupted) summary.reason = process::interruption_reason();
  return summary;
}

}  // namespace vfnav::run
