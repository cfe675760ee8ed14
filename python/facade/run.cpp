#include "config/overrides.hpp"
#include "facade/facade.hpp"
#include "record/folder.hpp"
#include "record/scenario_record.hpp"
#include "record/summary_json.hpp"
#include "record/track_geojson.hpp"
#include "report/run_report.hpp"
#include "run/run_simulation.hpp"
#include "text/output_file.hpp"

namespace vfnav::python {

scenario::Scenario load_simulation(const Request& request, Host& host) {
  const plugins::Registry registry = request.load_plugins(host);
  const auto load_text = [&] {
    config::Node document = request.document();
    config::apply_assignments(document, request.assignments);
    return scenario::load(document, registry);
  };
  scenario::Scenario loaded =
      request.text ? load_text() : scenario::load_file(request.file, registry, request.assignments);
  if (loaded.mode != "sim") {
    throw InputError({request.file.string()},
                     "the mode is hardware, but Python only simulates; pass set={'mode': 'sim'}, "
                     "or drive the vehicle from "
                     "the command line");
  }
  for (const std::string& warning : loaded.warnings) host.warn(warning);
  return loaded;
}

void run_scenario(const Request& request, const Records& records, Host& host) {
  const scenario::Scenario loaded = load_simulation(request, host);
  if (host.must_stop()) return;
  const std::filesystem::path folder =
      record::prepare_run_folder({request.file, records.folder, records.overwrite});
  const record::Provenance provenance = record::write_scenario(loaded, folder);
  const metrics::Summary summary =
      run::run_simulation(loaded, folder, provenance, [&] { return host.must_stop(); });
  text::write_file(folder / record::summary_file, record::to_json(summary, &provenance));
  if (records.kept) record::write_track(folder, loaded);
  if (records.report && !host.must_stop()) report::write_run_report(folder, loaded);
  for (const std::string& warning : summary.warnings) host.warn(warning);
  if (!summary.reason.empty()) host.warn(summary.reason);
}

}  // namespace vfnav::python
