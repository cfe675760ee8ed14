#include <fmt/core.h>

#include "check/clauses.hpp"
#include "control/tolerance.hpp"
#include "motion/arc.hpp"
#include "sim/simulation.hpp"

namespace vfnav::check {
namespace {

/// Safe to paste into a shell.
std::string shell_word(const std::string& word) {
  if (word.find_first_of(" \t\n\"'\\$`&|;<>(){}[]*?!#~") == std::string::npos) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

std::string replay_command(const Subject& subject, const Pose& start) {
  std::string command = "vfnav run " + shell_word(reference_file());
  for (const std::string& assignment : subject.assignments) {
    command += " --set " + shell_word(assignment);
  }
  return command + fmt::format(" --set 'start={{x: {}, y: {}, heading: {}}}'", start.position.x,
                               start.position.y, start.heading);
}

/// Whether it would arrive on a vehicle that makes every turn that it is asked for.
bool arrives_unguarded(const scenario::Scenario& drive, InputLog& input_log) {
  const Leg leg{.start = {.pose = drive.start, .forward = unit_vector(drive.start.heading)},
                .goal = drive.mission.goal(0, drive.start),
                .limits = drive.limits};
  const auto field = drive.make_field();
  const auto law = drive.make_law(*field);
  field->begin(leg);
  State state = leg.start;
  FieldSample here;
  Command command;
  for (std::int64_t tick = 0; static_cast<double>(tick) < drive.timeout * drive.rate; ++tick) {
    input_log.heartbeat();
    here = field->sample(state.pose.position, here.progress);
    const double time = static_cast<double>(tick) / drive.rate;
    command = law->command({state, here, leg.goal, leg.limits, time, command, field.get()});
    const double speed = std::clamp(command.speed, leg.limits.min_speed, leg.limits.max_speed);
    const double step = speed / drive.rate;
    const double turn = step * command.curvature;
    const Pose next = motion::along_arc(state.pose, step, turn);
    if (!std::isfinite(turn)) return false;
    if (control::first_entry(leg.goal, state.pose, next)) return true;
    state = {next, unit_vector(next.heading), speed, command.curvature};
  }
  return false;
}

bool claims_to_keep_limits(const scenario::Scenario& scenario) {
  const auto field = scenario.make_field();
  return field->traits().max_curvature && scenario.make_law(*field)->traits().within_limits;
}

}  // namespace

std::string arrival(int starts, const Subject& subject, InputLog& input_log) {
  SeededRandom random;
  scenario::Scenario drive = subject.scenario;
  const Goal goal = drive.mission.goal(0, drive.start);
  std::vector<Pose> too_tight;
  for (int count = 1; count <= starts; ++count) {
    drive.start = random.pose_near(goal.pose.position, 11 * subject.turning_radius());
    input_log.trying(replay_command(subject, drive.start));
    sim::Simulation simulation(drive);
    while (!simulation.step().outcome) input_log.heartbeat();
    const metrics::Summary summary = simulation.summary();
    if (summary.outcome == Outcome::arrived) continue;

    // Methods made for robots that turn on the spot promise arrival only if they are not held back.
    const bool held_back = summary.outcome != Outcome::fault && summary.metrics.saturation_time > 0;
    if (!held_back || claims_to_keep_limits(drive) || !arrives_unguarded(drive, input_log)) {
      throw ContractViolation(
          fmt::format("{} from start {}: {}", name_of(summary.outcome), count, summary.reason));
    }
    too_tight.push_back(drive.start);
  }
  if (!too_tight.empty()) {
    input_log.trying(replay_command(subject, too_tight.front()));
    throw ContractWarning(
        fmt::format("{} of {} starts arrive only by turning tighter than the vehicle can; "
                    "it claims no bound on that",
                    too_tight.size(), starts));
  }
  return fmt::format("from {} seeded starts, within {:g} m and {:g} rad", starts,
                     goal.tolerance.position, goal.tolerance.heading);
}

}  // namespace vfnav::check
