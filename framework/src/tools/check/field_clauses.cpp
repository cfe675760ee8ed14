#include <fmt/core.h>

#include "check/clauses.hpp"
#include "check/probes.hpp"
#include "motion/frames.hpp"

namespace vfnav::check {
namespace {

std::vector<Probe> all_probes(const Terrain& terrain) {
  std::vector<Probe> probes = terrain.special();
  const std::vector<Probe> ordinary = terrain.ordinary();
  probes.insert(probes.end(), ordinary.begin(), ordinary.end());
  return probes;
}

Outputs call_field(const Field& field, const FieldTraits& traits, const Probe& probe) {
  const FieldSample here = traits.depends_on_time
                               ? field.sample_at(probe.position, probe.progress, probe.time)
                               : field.sample(probe.position, probe.progress);
  const double error =
      traits.error_name.empty() ? 0 : field.error(probe.position, here.progress, probe.time);
  const Preview ahead = traits.previews ? field.preview(probe.position, here, 0.01) : Preview();
  const bool new_plan = field.needs_new_plan({.pose = {probe.position}}, here);
  return {{{"direction.x", here.direction.x},
           {"direction.y", here.direction.y},
           {"along", here.along},
           {"across", here.across},
           {"turn_rate", here.turn_rate},
           {"the error", error},
           {"progress", here.progress},
           {"remaining", here.remaining},
           {"singular", here.singular ? 1.0 : 0.0},
           {"the preview's distance_to_go", ahead.distance_to_go},
           {"the preview's curvature_change", ahead.curvature_change},
           {"the preview's station", ahead.station},
           {"needs_new_plan", new_plan ? 1.0 : 0.0}}};
}

/// How a probe changes for each unit of a difference quotient's step.
struct Way {
  Vec2 position{};
  double time = 0;
};

/// Whether a difference quotient along `way` bears `stated` out. A field may have a crease, so one
/// side is enough; and rounding spoils short steps, so one length is.
void compare_turn(const Terrain& terrain, const Probe& probe, const Output& stated, Way way,
                  double radius) {
  const auto direction = [&](double distance) {
    return terrain
        .sample({probe.position + distance * way.position, probe.progress,
                 probe.time + distance * way.time})
        .direction;
  };
  const auto turn = [&](double from, double to) {
    return motion::angle_between(direction(from), direction(to)) / (to - from);
  };
  const auto agrees = [&](double numerical) {
    return std::abs(numerical - stated.value) <= 1e-3 * std::abs(stated.value) + 1e-4 / radius;
  };
  for (const double share : {1e-4, 1e-6, 1e-2}) {
    const double step = share * radius;
    if (agrees(turn(-step, step)) || agrees(turn(0, step)) || agrees(turn(-step, 0))) return;
  }
  const double numerical = turn(-1e-4 * radius, 1e-4 * radius);
  terrain.sample(probe);  // for the input_log
  throw ContractViolation(fmt::format("{} is {:.6g}, but the direction turns by {:.6g} per {}",
                                      stated.name, stated.value, numerical,
                                      way.time == 0 ? "metre" : "second"));
}

/// The goal lies on the target curve, so the exponent shows in two points beside it.
void check_gamma(const Terrain& terrain, const Leg& leg, double gamma) {
  const double progress = terrain.progress_at_goal();
  const Vec2 forward = unit_vector(leg.goal.pose.heading);
  const auto angle_at = [&](double share) {
    const Vec2 offset = share / leg.limits.max_curvature * left_of(forward);
    return std::abs(motion::angle_between(
        forward, terrain.sample({leg.goal.pose.position + offset, progress}).direction));
  };
  const double outer = angle_at(1e-3);
  const double measured = 2 * std::log10(outer / angle_at(1e-4)) - 1;
  // Above 3 or so, the angles are lost in rounding.
  if (gamma < 3 && !(std::abs(measured - gamma) < 0.05)) {
    throw ContractViolation(fmt::format(
        "it claims gamma {:g}, but beside the goal it behaves as gamma {:.2f}", gamma, measured));
  }
}

}  // namespace

void sweep_field(const Sweep& sweep) {
  const scenario::Scenario& scenario = sweep.subject.scenario;
  const auto reused = scenario.make_field();
  for (const Leg& leg : trial_legs(sweep.subject)) {
    // The probes come from an instance of their own, which leaves `field` its first call to show.
    const auto scout = scenario.make_field();
    const std::vector<Probe> probes = all_probes(Terrain(*scout, leg, sweep.input_log));
    const auto field = sweep.again ? reused : scenario.make_field();
    field->begin(leg);
    const FieldTraits traits = field->traits();
    for (const Probe& probe : probes) {
      sweep.input_log.trying(describe(leg, probe));
      sweep.visit([&] { return call_field(*field, traits, probe); });
    }
  }
}

/// No isolated point is ever drawn at random, so an undefined one lies in a whole region.
std::string field_defined(const Subject& subject, InputLog& input_log) {
  const auto field = subject.scenario.make_field();
  const bool depends_on_time = field->traits().depends_on_time;
  int count = 0;
  for (const Leg& leg : trial_legs(subject)) {
    const Terrain terrain(*field, leg, input_log);
    for (const Probe& probe : terrain.ordinary()) {
      const FieldSample here = terrain.sample(probe);
      if (here.undefined) {
        throw ContractViolation(
            "its vector is NaN, infinite or zero over a whole region; look for pow, sqrt or log of "
            "a negative number, or a factor that vanishes");
      }
      constexpr double later = 1.7;  // s
      if (!depends_on_time &&
          norm(field->sample_at(probe.position, probe.progress, later).direction - here.direction) >
              1e-6) {
        throw ContractViolation(
            "sample_at differs from sample, but a run would never call it; set depends_on_time in "
            "traits()");
      }
      ++count;
    }
  }
  return fmt::format("a direction at each of {} random points", count);
}

std::string field_curvatures(const Subject& subject, InputLog& input_log) {
  const auto field = subject.scenario.make_field();
  int compared = 0;
  int excused = 0;
  for (const Leg& leg : trial_legs(subject)) {
    const Terrain terrain(*field, leg, input_log);
    for (const Probe& probe : terrain.ordinary()) {
      const FieldSample here = terrain.sample(probe);
      if (here.capped || here.singular) {
        ++excused;
        continue;
      }
      const double radius = subject.turning_radius();
      compare_turn(terrain, probe, {"along", here.along}, {here.direction}, radius);
      compare_turn(terrain, probe, {"across", here.across}, {left_of(here.direction)}, radius);
      if (probe.time > 0)
        compare_turn(terrain, probe, {"turn_rate", here.turn_rate}, {.time = 1}, 1);
      ++compared;
    }
  }
  if (excused > compared) {
    throw ContractViolation(
        fmt::format("it calls {} of {} random points capped or singular; most must have "
                    "true curvatures (differentiate caps a point at which a derivative is NaN, as "
                    "that of sqrt(max(0, x)) is)",
                    excused, excused + compared));
  }
  return fmt::format("along and across match numerical ones at {} points; {} more are capped",
                     compared, excused);
}

std::string field_bounds(const Subject& subject, InputLog& input_log) {
  const auto field = subject.scenario.make_field();
  const FieldTraits traits = field->traits();
  const std::vector<Leg> legs = trial_legs(subject);
  for (const Leg& leg : legs) {
    const Terrain terrain(*field, leg, input_log);
    for (const Probe& probe : all_probes(terrain)) {
      const FieldSample here = terrain.sample(probe);
      constexpr double single_precision = 1e-6;
      if (std::abs(norm(here.direction) - 1) > single_precision) {
        throw ContractViolation(
            fmt::format("the direction's length is {}, not 1", norm(here.direction)));
      }
      if (std::abs(here.along) > traits.max_curvature.value_or(unlimited) * (1 + 1e-9)) {
        throw ContractViolation(
            fmt::format("along is {:.6g}, beyond the max_curvature of {:.6g} that it claims",
                        here.along, *traits.max_curvature));
      }
    }
  }
  if (traits.gamma && subject.scenario.mission.has_goal())
    check_gamma(Terrain(*field, legs[0], input_log), legs[0], *traits.gamma);
  return fmt::format(
      "a unit direction{}{}",
      traits.max_curvature ? fmt::format(", |along| ≤ {:g}", *traits.max_curvature) : "",
      traits.gamma ? fmt::format(", gamma {:g}", *traits.gamma) : "");
}

}  // namespace vfnav::check
