#include <fmt/core.h>

#include "check/clauses.hpp"
#include "control/tolerance.hpp"
#include "motion/arc.hpp"
#include "scenario/duration.hpp"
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
  const Leg leg = drive.mission.leg(
      0, drive.start, {.pose = drive.start, .forward = unit_vector(drive.start.heading)},
      drive.limits);
  const auto field = drive.make_field();
  const auto law = drive.make_law(*field);
  field->begin(leg);
  State state = leg.start;
  FieldSample here;
  Command command;
  for (std::int64_t tick = 0; static_cast<double>(tick) < drive.timeout * drive.rate; ++tick) {
    input_log.heartbeat();
    const double time = static_cast<double>(tick) / drive.rate;
    here = field->sample_at(state.pose.position, here.progress, time);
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

metrics::Summary simulate(const scenario::Scenario& drive, const Subject& subject,
                          InputLog& input_log) {
  input_log.trying(replay_command(subject, drive.start));
  sim::Simulation simulation(drive);
  while (!simulation.step().outcome) input_log.heartbeat();
  return simulation.summary();
}

/// In place of arrival, for a mission that has no goal.
std::string settling(int starts, const Subject& subject, InputLog& input_log) {
  SeededRandom random;
  scenario::Scenario drive = subject.scenario;
  const FieldTraits traits = drive.make_field()->traits();
  const double band = drive.mission.tolerance.position;
  for (int count = 1; count <= starts; ++count) {
    drive.start = random.pose_near(subject.start_centre(), 11 * subject.turning_radius());
    const metrics::Summary summary = simulate(drive, subject, input_log);
    if (summary.outcome != Outcome::completed) {
      throw ContractViolation(
          fmt::format("{} from start {}: {}", name_of(summary.outcome), count, summary.reason));
    }
    // An error that swings through zero may happen to be small at the very end.
    if (!summary.tracking_error_final ||
        summary.settling_time.value_or(unlimited) < 0.9 * summary.metrics.time)
      continue;
    const std::string finding =
        fmt::format("from start {}, its error has not settled within {:g} after {:g} s", count,
                    band, summary.metrics.time);
    if (!traits.depends_on_time) throw ContractViolation(finding);
    throw ContractWarning(
        finding +
        "; a field that moves may need a law with a constant speed, so try --set law=gvf");
  }
  return traits.error_name.empty()
             ? fmt::format("{} seeded starts run without a fault; it has no error to judge them by",
                           starts)
             : fmt::format("its error settles within {:g} from {} seeded starts", band, starts);
}

}  // namespace

std::string arrival(int starts, const Subject& subject, InputLog& input_log) {
  if (!subject.scenario.mission.has_goal()) return settling(starts, subject, input_log);
  SeededRandom random;
  scenario::Scenario drive = subject.scenario;
  const Goal goal = drive.mission.goal(0, drive.start);
  std::vector<Pose> too_tight;
  for (int count = 1; count <= starts; ++count) {
    drive.start = random.pose_near(subject.start_centre(), 11 * subject.turning_radius());
    const metrics::Summary summary = simulate(drive, subject, input_log);
    if (is_success(summary.outcome)) continue;

    // Methods made for robots that turn on the spot promise arrival only if they are not held back.
    const bool held_back = summary.outcome != Outcome::fault && summary.metrics.saturation_time > 0;
    if (!held_back || claims_to_keep_limits(drive) || !arrives_unguarded(drive, input_log)) {
      const bool ignores_goal = summary.outcome == Outcome::timeout && !drive.mission.path &&
                                !scenario::field_uses_goal(drive);
      throw ContractViolation(fmt::format(
          "{} from start {}: {}{}", name_of(summary.outcome), count, summary.reason,
          ignores_goal
              ? "; the field ignores its goal, so if it needs none, add --set mission.duration=300"
              : ""));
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
