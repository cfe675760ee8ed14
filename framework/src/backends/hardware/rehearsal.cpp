#include "hardware/rehearsal.hpp"

#include "scenario/readers.hpp"
#include "sim/simulation.hpp"

namespace vfnav::hardware {
namespace {

/// The first loop joins the course, the last one ends on it, and all between are like the second.
constexpr int most_loops = 3;

/// s. An aircraft flies on meanwhile, away from the pose that is being rehearsed from.
constexpr double longest_rehearsal_in_flight = 0.5;

/// m/s, from the wind triangle. It is zero unless both of the triangle's other sides are measured.
Vec2 measured_wind(const control::Observation& seen) {
  if (!seen.ground_speed || !seen.nose_heading) return {};
  return *seen.ground_speed * unit_vector(seen.pose.heading) -
         seen.speed * unit_vector(*seen.nose_heading);
}

/// The vehicle is just as the scenario states it, and its sensors have no noise.
scenario::Scenario as_stated(scenario::Scenario scenario, const control::Observation& start) {
  const Limits& limits = scenario.limits;
  scenario.hardware.reset();  // the rehearsal looks at the fence itself
  scenario.takes_goals = false;
  scenario.start = start.pose;
  scenario.start_speed = scenario.platform().on_wheels
                             ? 0
                             : std::clamp(start.speed, limits.min_speed, limits.max_speed);
  if (scenario.start_altitude && start.altitude) scenario.start_altitude = start.altitude;
  scenario.mission.loops = std::min(scenario.mission.loops, most_loops);
  scenario.sim = scenario::stated_truth(scenario);
  scenario.sim.wind = measured_wind(start);
  scenario.sim.obstacle_guard = true;
  if (scenario.platform().on_wheels) scenario.start.heading -= scenario.sim.pose.heading_offset;
  return scenario;
}

}  // namespace

void Rehearsal::request(const control::Observation& start) {
  start_ = start;
  status_ = Status::requested;
}

void Rehearsal::serve(PlannerWatch& watch) {
  if (status_ != Status::requested) return;
  try {
    result_ = simulate(watch);
  } catch (...) {
    result_.refusal =
        Reason::format("the mission could not be rehearsed: {}", current_reason().view());
  }
  status_ = Status::ready;
}

Rehearsal::Result Rehearsal::simulate(PlannerWatch& watch) const {
  const Vec2 home = start_.pose.position;
  if (const auto why = fence_->check_mission(scenario_->mission, home, home))
    return {.refusal = Reason(*why)};
  if (scenario_->mission.waypoints.empty()) return {};

  const bool can_wait = scenario_->platform().on_wheels;
  const double deadline =
      monotonic_now() + std::min(scenario_->hardware->planning_timeout,
                                 can_wait ? unlimited : longest_rehearsal_in_flight);
  scenario::Scenario stated = as_stated(*scenario_, start_);
  sources_->complete(stated);
  sim::Simulation simulation(stated);
  for (;;) {
    watch.begin_job();
    const control::Decision& decision = simulation.step();
    if (const Vec2 at = simulation.truth().pose.position; !fence_->allows(at, home)) {
      return {.refusal = Reason::format(
                  "the planned path to {} leaves the geofence at x {:.2f}, y {:.2f}, after "
                  "{:.1f} s; widen the fence, add a waypoint, or start from another pose",
                  stated.mission.title_of(decision.waypoint), at.x, at.y, decision.time)};
    }
    if (decision.outcome == Outcome::fault) {
      return {.refusal = Reason::format("a rehearsal of the mission failed after {:.1f} s: {}",
                                        decision.time, simulation.controller().reason())};
    }
    // The real run ends in the same way, and inside the fence.
    if (decision.outcome) return {};
    if (cancelled_ || monotonic_now() > deadline) {
      return {.warning = Reason::format(
                  "only the first {:.0f} s of the mission were checked against the geofence; {}",
                  decision.time,
                  can_wait ? "raise hardware.planning_timeout to check more"
                           : "simulate it to check the rest")};
    }
  }
}

}  // namespace vfnav::hardware
