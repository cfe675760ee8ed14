#include "check/probes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "motion/frames.hpp"

namespace vfnav::check {
namespace {

std::string describe(const Pose& pose) {
  return fmt::format("({}, {}, {})", pose.position.x, pose.position.y, pose.heading);
}

std::string describe(const Probe& probe) {
  return fmt::format("position ({}, {}){}{}", probe.position.x, probe.position.y,
                     probe.progress == 0 ? "" : fmt::format(", progress {}", probe.progress),
                     probe.time == 0 ? "" : fmt::format(", time {}", probe.time));
}

}  // namespace

std::vector<Leg> trial_legs(const Subject& subject) {
  const double radius = subject.turning_radius();
  const Limits& limits = subject.scenario.limits;
  SeededRandom random;
  std::vector<Leg> legs;
  if (const scenario::Mission& mission = subject.scenario.mission;
      mission.path || mission.duration) {
    for (const Pose& start :
         {subject.scenario.start, random.pose_near(subject.start_centre(), 11 * radius)}) {
      const State state{
          .pose = start, .forward = unit_vector(start.heading), .speed = limits.min_speed};
      legs.push_back(mission.leg(0, start, state, limits));
    }
    return legs;
  }
  const auto add = [&](const Pose& goal, const Pose& start, double speed) {
    legs.push_back(
        {.start = {.pose = start, .forward = unit_vector(start.heading), .speed = limits.min_speed},
         .goal = {goal, speed, subject.scenario.mission.tolerance},
         .limits = limits});
  };
  add({}, {{-8 * radius, 3 * radius}, 1}, limits.min_speed);
  const double cruise = std::min(limits.max_speed, limits.speed_at(limits.max_curvature)) / 2;
  for (const double speed : {limits.min_speed, std::max(cruise, limits.min_speed)}) {
    const Pose goal = random.pose_near({}, 10 * radius);
    add(goal, random.pose_near(goal.position, 11 * radius), speed);
  }
  add({{radius, 0}, pi}, {{radius, 0}, 0}, limits.min_speed);
  const Vec2 far_away{500'000, 4'000'000};
  add({far_away, pi / 2}, random.pose_near(far_away, 11 * radius), limits.min_speed);
  return legs;
}

std::string describe(const Leg& leg) {
  return fmt::format("start {}, goal {} at {} m/s", describe(leg.start.pose),
                     describe(leg.goal.pose), leg.goal.speed);
}

std::string describe(const Leg& leg, const Probe& probe) {
  return describe(probe) + "; " + describe(leg);
}

Terrain::Terrain(Field& field, const Leg& leg, InputLog& input_log)
    : field_(&field),
      leg_(leg),
      radius_(1 / leg.limits.max_curvature),
      depends_on_time_(field.traits().depends_on_time),
      input_log_(&input_log) {
  input_log.trying("begin, with " + describe(leg));
  try {
    field.begin(leg);
  } catch (const Unreachable& refusal) {
    throw ContractViolation(
        fmt::format("it finds no path, even without obstacles: {}", refusal.what()));
  }
  leg_text_ = "; " + describe(leg);
}

FieldSample Terrain::sample(const Probe& probe) const {
  input_log_->trying(describe(probe) + leg_text_);
  return depends_on_time_ ? field_->sample_at(probe.position, probe.progress, probe.time)
                          : field_->sample(probe.position, probe.progress);
}

std::vector<Probe> Terrain::ordinary() const {
  SeededRandom random;
  std::vector<Probe> probes;
  Probe traced{leg_.start.pose.position};
  for (int count = 0; count < 300; ++count) {
    probes.push_back({leg_.goal.pose.position + random.offset(15 * radius_)});
    probes.push_back({traced.position + random.offset(0.5 * radius_), traced.progress});
    const FieldSample here = sample(traced);
    if (std::isfinite(norm(here.direction) + here.progress)) {
      traced = {traced.position + 0.1 * radius_ * here.direction, here.progress};
    }
  }
  constexpr double latest = 100;  // s
  if (depends_on_time_) {
    for (Probe& probe : probes) probe.time = std::abs(random.within(latest));
  }
  return probes;
}

std::vector<Probe> Terrain::special() const {
  const Vec2 goal = leg_.goal.pose.position;
  const Vec2 ahead = unit_vector(leg_.goal.pose.heading);
  std::vector<Probe> probes{{goal}, {leg_.start.pose.position}, {}};
  const auto surround = [&](Vec2 centre, double distance) {
    for (const Vec2 axis : {ahead, left_of(ahead), -ahead, -left_of(ahead)}) {
      probes.push_back({centre + distance * axis});
    }
  };
  for (int quarters = 1; quarters <= 64; ++quarters) surround(goal, quarters * radius_ / 4);
  for (const double distance : {1e-300, 1e-160, 1e-15, 1e-9, 1e-3, 1e3, 1e6}) {
    surround(goal, distance * radius_);
  }

  // The grid is shifted so that no round-numbered point lies on one of its lines.
  const double cell = 2 * radius_;
  for (int row = -8; row < 8; ++row) {
    for (int column = -8; column < 8; ++column) {
      const auto found = close_in(goal + cell * Vec2{column + 0.3183, row + 0.3679}, cell);
      if (!found) continue;
      const Vec2 rounded{std::round(found->x * 1e9) / 1e9, std::round(found->y * 1e9) / 1e9};
      probes.push_back({rounded});
      probes.push_back({*found});
      surround(*found, 1e-12 * radius_);
    }
  }
  return probes;
}

double Terrain::progress_at_goal() const {
  const double step = 0.02 * radius_;
  Probe traced{leg_.start.pose.position};
  for (int count = 0; count < 5000; ++count) {
    const FieldSample here = sample(traced);
    traced = {traced.position + step * here.direction, here.progress};
    if (!(norm(traced.position - leg_.goal.pose.position) > 5 * step)) break;
  }
  return traced.progress;
}

bool Terrain::winds_round(Vec2 corner, double size) const {
  constexpr std::array<Vec2, 8> outline{
      {{0.5, 0}, {1, 0}, {1, 0.5}, {1, 1}, {0.5, 1}, {0, 1}, {0, 0.5}, {0, 0}}};
  double turned = 0;
  Vec2 before = sample({corner}).direction;
  for (const Vec2 step : outline) {
    const Vec2 after = sample({corner + size * step}).direction;
    turned += motion::angle_between(before, after);
    before = after;
  }
  return !(std::abs(turned) < pi);  // true for NaN, which also marks a singular point
}

/// A square that the direction winds round holds a singular point, and so does one of its quarters.
std::optional<Vec2> Terrain::close_in(Vec2 corner, double size) const {
  if (!winds_round(corner, size)) return std::nullopt;
  for (int depth = 0; depth < 60; ++depth) {
    size /= 2;
    const std::array<Vec2, 4> quarters{
        {corner, corner + Vec2{size, 0}, corner + Vec2{0, size}, corner + Vec2{size, size}}};
    const auto* inner =
        std::ranges::find_if(quarters, [&](Vec2 quarter) { return winds_round(quarter, size); });
    if (inner == quarters.end()) break;
    corner = *inner;
  }
  return corner + Vec2{size, size};
}

}  // namespace vfnav::check
