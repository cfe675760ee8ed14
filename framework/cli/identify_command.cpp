#include "command.hpp"
#include "identify/advice.hpp"
#include "text/log.hpp"

namespace vfnav::cli {
namespace {

int identify_response(const std::filesystem::path& folder) {
  const scenario::Scenario scenario = load_recorded_scenario(folder, load_plugins());
  const identify::Drive drive = identify::read_drive(folder, scenario);
  const identify::Advice advice = advise(fit_response(drive, scenario), drive, scenario);
  for (const std::string& warning : advice.warnings) log::warning(warning);
  print("# To paste under vehicle: in the scenario.\n" + advice.block);
  return advice.complete ? success : not_achieved;
}

}  // namespace

Command add_identify_command(CLI::App& app) {
  const auto folder = std::make_shared<std::string>();
  CLI::App* command =
      app.add_subcommand("identify", "Fit the vehicle's response from a run's records");
  command->add_option("DIR", *folder, "The folder of the records")->required();
  return {command, [folder] { return identify_response(*folder); }};
}

}  // namespace vfnav::cli
