#include <fmt/core.h>

#include "check/clauses.hpp"
#include "check/probes.hpp"
#include "control/guards/limit_guard.hpp"

namespace vfnav::check {
namespace {

bool accepts(const Law& law, const Leg& leg) {
  try {
    law.check_goal(leg.goal, leg.limits);
    return true;
  } catch (const Refusal&) {
    return false;
  }
}

/// Headings exactly with, across and against the field, and one at random.
std::array<Vec2, 5> trial_headings(Vec2 direction, SeededRandom& random) {
  return {direction, left_of(direction), -direction, -left_of(direction),
          unit_vector(random.within(pi))};
}

void for_each_situation(const Subject& subject, InputLog& input_log,
                        const std::function<void(Law&, const Situation&)>& visit) {
  const auto field = subject.scenario.make_field();
  const auto law = subject.scenario.make_law(*field);
  SeededRandom random;
  for (const Leg& leg : trial_legs(subject)) {
    if (!accepts(*law, leg)) continue;
    const Terrain terrain(*field, leg, input_log);
    std::vector<Probe> probes = terrain.special();
    const std::vector<Probe> ordinary = terrain.ordinary();
    probes.insert(probes.end(), ordinary.begin(), ordinary.begin() + 100);
    for (const Probe& probe : probes) {
      const FieldSample here = terrain.sample(probe);
      for (const Vec2 forward : trial_headings(here.direction, random)) {
        // A third of the time at each end of the range of speeds, and half of it just started.
        const double share = std::clamp(0.5 + random.within(1.5), 0.0, 1.0);
        const double speed = std::lerp(leg.limits.min_speed, leg.limits.max_speed, share);
        const double time = std::max(0.0, random.within(100));
        const State state{
            .pose = {probe.position, angle_of(forward)}, .forward = forward, .speed = speed};
        input_log.trying(fmt::format("heading {}, speed {}, {} s under way, {}", state.pose.heading,
                                     speed, time, describe(leg, probe)));
        visit(*law, {.state = state,
                     .field = here,
                     .goal = leg.goal,
                     .limits = leg.limits,
                     .time_under_way = time,
                     .previous = {.speed = speed},
                     .source = field.get()});
      }
    }
  }
}

}  // namespace

void sweep_law(const Sweep& sweep) {
  for_each_situation(sweep.subject, sweep.input_log, [&](Law& law, const Situation& now) {
    sweep.visit([&] {
      const Command command = law.command(now);
      return Outputs{{{"speed", command.speed}, {"curvature", command.curvature}}};
    });
  });
}

std::string law_bounds(const Subject& subject, InputLog& input_log) {
  const scenario::Scenario& scenario = subject.scenario;
  if (!scenario.make_law(*scenario.make_field())->traits().within_limits) {
    throw Skip("it does not claim to keep within the limits, so the guard will hold it there");
  }
  int count = 0;
  for_each_situation(subject, input_log, [&](Law& law, const Situation& now) {
    if (std::abs(now.field.along) >= now.limits.max_curvature) return;
    const Command asked = law.command(now);
    const control::Guarded guarded = control::guard(asked, now.limits);
    if (guarded.changed || guarded.saturated) {
      throw ContractViolation(
          fmt::format("it claims to keep within the limits, but asks for speed {:.6g} "
                      "and curvature {:.6g}",
                      asked.speed, asked.curvature));
    }
    ++count;
  });
  return fmt::format("{} commands are all within the limits", count);
}

}  // namespace vfnav::check
