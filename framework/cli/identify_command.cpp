#include "command.hpp"
#include "identify/advice.hpp"
#include "identify/run_records.hpp"
#include "identify/user_log.hpp"
#include "record/folder.hpp"
#include "text/log.hpp"
#include "text/numbers.hpp"

namespace vfnav::cli {
namespace {

struct IdentifyOptions {
  std::string source;
  std::string wheelbase;
  std::vector<std::string> columns;
};

std::optional<double> read_wheelbase(const std::string& written) {
  if (written.empty()) return std::nullopt;
  const auto quantity = text::parse_quantity(written);
  const double metres = quantity ? text::convert(*quantity, "m").value_or(0) : 0;
  if (metres >= 0.01 && metres <= 100) return metres;
  throw InputError(
      {"--wheelbase"},
      in_quotes(written) + " is not a valid wheelbase; give it in m, from 0.01 to 100");
}

identify::Drive read_drive(const IdentifyOptions& options) {
  const std::filesystem::path source = options.source;
  if (!is_directory(source)) {
    return identify::read_user_log(source, {read_wheelbase(options.wheelbase), options.columns});
  }
  if (!options.wheelbase.empty() || !options.columns.empty()) {
    throw InputError({options.source},
                     "a run's records say what the vehicle and the columns are; leave out "
                     "--wheelbase and --column, or name a CSV file");
  }
  // What is wrong with the scenario's response is about to be measured, so it is not warned of.
  return identify::read_run_records(
      source, scenario::load_file(source / record::scenario_file, load_plugins()));
}

int identify_response(const IdentifyOptions& options) {
  const identify::Drive drive = read_drive(options);
  const identify::Advice advice = advise(fit_response(drive), drive);
  for (const std::string& warning : advice.warnings) log::warning(warning);
  print("# To paste under vehicle: in the scenario.\n" + advice.block);
  return advice.complete ? success : not_achieved;
}

}  // namespace

Command add_identify_command(CLI::App& app) {
  const auto options = std::make_shared<IdentifyOptions>();
  CLI::App* command = app.add_subcommand(
      "identify", "Estimate vehicle.response from a run's records, or from your own CSV log");
  command->add_option("DRIVE", options->source, "The folder of a run's records, or a CSV file")
      ->required();
  command
      ->add_option("--wheelbase", options->wheelbase, "The wheelbase of the car in a CSV log, in m")
      ->type_name("M");
  command
      ->add_option("--column", options->columns,
                   "Name the CSV column that holds a quantity, such as 'heading=psi (deg)'. You "
                   "can repeat this option")
      ->type_name("ROLE=NAME")
      ->allow_extra_args(false);
  return {command, [options] { return identify_response(*options); }};
}

}  // namespace vfnav::cli
