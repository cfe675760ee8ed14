#include <fmt/format.h>

#include "command.hpp"
#include "control/decision.hpp"
#include "hardware/deadline_timer.hpp"
#include "hardware/emulation.hpp"
#include "process/signals.hpp"
#include "text/log.hpp"
#include "text/numbers.hpp"
#include "text/output_file.hpp"
#include "text/suggest.hpp"

namespace vfnav::cli {
namespace {

struct EmulateOptions {
  std::string scenario;
  std::vector<std::string> assignments;
  std::vector<std::string> faults;
  std::string truth;
  double duration = unlimited;
};

struct PlannedFault {
  std::string name;
  std::optional<double> delay;  ///< s after the vehicle first moves; unset for at once
};

PlannedFault plan_fault(const std::string& text, const std::vector<std::string_view>& known) {
  const std::size_t at = text.find('@');
  PlannedFault fault{text.substr(0, at), std::nullopt};
  if (std::ranges::count(known, fault.name) == 0) {
    throw InputError({"--fault"},
                     fmt::format("these devices have no fault {}; {}", in_quotes(fault.name),
                                 text::suggest(fault.name, known)));
  }
  if (at == std::string::npos) return fault;
  fault.delay = text::parse_number(text.substr(at + 1));
  if (fault.delay.value_or(-1) < 0) {
    throw InputError({"--fault"}, fmt::format("{} needs seconds after the @, as in {}@2.5",
                                              in_quotes(text), fault.name));
  }
  return fault;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-./=:,+@").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

std::string command_to_run(const EmulateOptions& options, const hardware::Emulation& emulation) {
  std::error_code unknown;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", unknown);
  std::string command =
      fmt::format("{} run {} --mode hardware --arm", shell_word(unknown ? "vfnav" : self.string()),
                  shell_word(std::filesystem::absolute(options.scenario).string()));
  for (const auto& assignments : {options.assignments, emulation.assignments()}) {
    for (const std::string& assignment : assignments) command += " --set " + shell_word(assignment);
  }
  return command + '\n';
}

/// Tells when the vehicle starts moving and where it truly comes to rest.
class MotionWatch {
 public:
  std::optional<double> first_moved;

  void update(double time, const metrics::Motion& truth) {
    const bool was_moving = moving_;
    constexpr double lever = 0.1;  // m from the pose, so that a turn in place is motion too
    moving_ = std::max(std::abs(truth.speed), lever * std::abs(truth.yaw_rate)) >=
              (moving_ ? 0.1 : 1) * control::rest_speed;
    if (moving_ && !first_moved) first_moved = time;
    if (moving_ == was_moving) return;
    log::info(fmt::format("{:.2f} s: {} x {:.3f} y {:.3f} heading {:.2f}°", time,
                          moving_ ? "moving from" : "at rest at", truth.pose.position.x,
                          truth.pose.position.y, truth.pose.heading / degree));
  }

 private:
  bool moving_ = false;
};

int emulate(const EmulateOptions& options) {
  std::vector<std::string> assignments = options.assignments;
  assignments.emplace_back("mode=hardware");
  const scenario::Scenario loaded = load_scenario(options.scenario, load_plugins(), assignments);
  hardware::Emulation emulation(loaded);
  std::vector<PlannedFault> faults;
  for (const std::string& text : options.faults)
    faults.push_back(plan_fault(text, emulation.faults()));
  std::optional<text::OutputFile> truth_file;
  if (!options.truth.empty())
    truth_file.emplace(options.truth).write("t,x,y,heading,speed,steering\n");

  process::catch_signals();
  log::info(fmt::format(
      "emulating {}; --fault takes {}. In another terminal, run:",
      options.duration == unlimited ? "until Ctrl-C" : fmt::format("for {:g} s", options.duration),
      fmt::join(emulation.faults(), ", ")));
  print(command_to_run(options, emulation));

  MotionWatch watch;
  hardware::DeadlineTimer timer(hardware::Emulation::step_period);
  for (double time = 0; time < options.duration && process::caught_signal() == 0;) {
    std::erase_if(faults, [&](const PlannedFault& fault) {
      if (fault.delay && time < watch.first_moved.value_or(unlimited) + *fault.delay) return false;
      emulation.inject(fault.name);
      log::info(fmt::format("{:.2f} s: injected {}", time, fault.name));
      return true;
    });
    const auto beat = timer.wait();
    if (!beat) continue;
    time = static_cast<double>(beat->number) * hardware::Emulation::step_period;
    emulation.step(time);
    const metrics::Motion truth = emulation.truth();
    // An aircraft circles from the start, and counts as moving when a run takes it over.
    if (loaded.platform().on_wheels || emulation.was_steered()) watch.update(time, truth);
    if (!truth_file) continue;
    truth_file->write(fmt::format("{:.3f},{},{},{},{},{}\n", time, truth.pose.position.x,
                                  truth.pose.position.y, truth.pose.heading, truth.speed,
                                  emulation.actuators().steering));
  }
  if (truth_file) truth_file->close();
  return success;
}

}  // namespace

Command add_emulate_command(CLI::App& app) {
  const auto options = std::make_shared<EmulateOptions>();
  CLI::App* command =
      app.add_subcommand("emulate", "Emulate a scenario's devices, using their real protocols");
  command
      ->add_option("SCENARIO", options->scenario,
                   "The scenario's YAML file, which must have a hardware section")
      ->required();
  add_set_option(*command, options->assignments);
  command
      ->add_option_function<std::string>(
          "--fault", [options](const std::string& text) { options->faults.push_back(text); },
          "Inject a fault at once, or SECONDS after the vehicle starts moving, such as estop@2. "
          "You can repeat this option")
      ->type_name("NAME[@SECONDS]")
      ->trigger_on_parse();
  command->add_option("--truth", options->truth, "Write the vehicle's true motion to this CSV file")
      ->type_name("FILE");
  command->add_option("--duration", options->duration, "Stop the emulator after this time")
      ->type_name("SECONDS")
      ->check(CLI::PositiveNumber);
  return {command, [options] { return emulate(*options); }};
}

}  // namespace vfnav::cli
