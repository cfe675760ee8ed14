#include "sim/hidden_obstacles.hpp"

#include <fmt/core.h>

#include <map>

namespace vfnav::sim {
namespace {

using metrics::Contact;

std::vector<map::Shape> shapes_listed_at(const std::vector<std::size_t>& indices,
                                         const scenario::Truth& truth) {
  std::vector<map::Shape> shapes;
  shapes.reserve(indices.size());
  for (const std::size_t index : indices)
    shapes.push_back({truth.obstacles[index].corners, truth.obstacles[index].radius});
  return shapes;
}

/// The last share of a step, from 0 to 1, at which `gap` is still above zero. For a graze that is
/// too brief to find, it is the share with the least gap.
template <class Gap>
double share_before_touching(const Gap& gap) {
  constexpr int samples = 64;
  constexpr int halvings = 12;
  double clear = 0;
  double least = unlimited;
  for (int sample = 0; sample <= samples; ++sample) {
    const double share = static_cast<double>(sample) / samples;
    const double here = gap(share);
    if (here > 0) {
      if (here < least) clear = share;
      least = std::min(least, here);
      continue;
    }
    clear = std::max(0.0, share - 1.0 / samples);
    double step = 1.0 / samples;
    for (int halving = 0; halving < halvings; ++halving) {
      step /= 2;
      if (gap(clear + step) > 0) clear += step;
    }
    break;
  }
  return clear;
}

}  // namespace

bool is_braking(double speed_before, double speed_after, double commanded_speed) {
  return std::abs(speed_after) < std::abs(speed_before) &&
         (speed_before - commanded_speed) * speed_before > 0;
}

HiddenObstacles::Group::Group(Vec2 shared_velocity, std::vector<std::size_t> listed_at,
                              const scenario::Scenario& scenario)
    : velocity(shared_velocity),
      indices(std::move(listed_at)),
      shapes(nullptr, shapes_listed_at(indices, scenario.sim), scenario.clearance.value_or(0),
             scenario.footprint) {}

double HiddenObstacles::Group::gap(const Pose& pose, double time) const {
  return shapes.vehicle_distance(relative(pose, time)) - shapes.body().touching_distance();
}

HiddenObstacles::HiddenObstacles(const scenario::Scenario& scenario) {
  std::map<std::pair<double, double>, std::vector<std::size_t>> by_velocity;
  for (std::size_t index = 0; index < scenario.sim.obstacles.size(); ++index) {
    const Vec2 velocity = scenario.sim.obstacles[index].velocity;
    by_velocity[{velocity.x, velocity.y}].push_back(index);
  }
  for (auto& [velocity, indices] : by_velocity)
    groups_.emplace_back(Vec2{velocity.first, velocity.second}, std::move(indices), scenario);
}

void HiddenObstacles::add(const Moment& now, double commanded_speed) {
  const bool had_contact = contact_.has_value();
  for (Group& group : groups_) {
    group.clearance.add(group.relative(now.motion.pose, now.time));
    if (had_contact || !group.clearance.contact()) continue;
    const Contact contact = examine(group, now, commanded_speed);
    if (!contact_ || contact.time < contact_->time) contact_ = contact;
  }
  last_ = now;
}

double HiddenObstacles::distance() const {
  double distance = unlimited;
  for (const Group& group : groups_) {
    const Pose pose = group.relative(last_.motion.pose, last_.time);
    distance = std::min(distance, group.shapes.vehicle_distance(pose, distance));
  }
  return distance;
}

double HiddenObstacles::least() const {
  double least = unlimited;
  for (const Group& group : groups_) least = std::min(least, group.clearance.least());
  return least;
}

/// The body has touched `group` on the step to `now`.
Contact HiddenObstacles::examine(const Group& group, const Moment& now,
                                 double commanded_speed) const {
  const Pose& from = last_.motion.pose;
  const Vec2 shift = now.motion.pose.position - from.position;
  const double turn = wrap_angle(now.motion.pose.heading - from.heading);
  const double duration = now.time - last_.time;
  const auto pose_at = [&](double share) {
    return Pose{from.position + share * shift, from.heading + share * turn};
  };
  const double share = share_before_touching(
      [&](double tried) { return group.gap(pose_at(tried), last_.time + tried * duration); });
  const Pose pose = pose_at(share);
  Contact contact{.time = last_.time + share * duration,
                  .position = pose.position,
                  .speed = now.motion.speed,
                  .braking = is_braking(last_.motion.speed, now.motion.speed, commanded_speed)};

  const map::Body& body = group.shapes.body();
  double nearest = unlimited;
  for (std::size_t index = 0; index < group.indices.size(); ++index) {
    const map::ObstacleMap alone(nullptr, {group.shapes.shapes()[index]}, body.clearance,
                                 body.footprint);
    const double distance = alone.vehicle_distance(group.relative(pose, contact.time));
    if (distance < nearest) contact.obstacle = group.indices[index];
    nearest = std::min(nearest, distance);
  }
  if (group.velocity == Vec2{}) return contact;

  // With the obstacle held still, only the vehicle's own motion changes the gap.
  constexpr double look_back = 0.01;  // of the step
  const double closed =
      group.gap(pose_at(share - look_back), contact.time) - group.gap(pose, contact.time);
  const double swing = body.is_disc() ? 0 : std::abs(turn) * body.clearance;
  const double creep = control::rest_speed * duration;
  if (norm(shift) + swing <= creep) {
    contact.kind = Contact::Kind::hit_while_standing;
  } else if (closed <= look_back * creep) {
    contact.kind =
        contact.braking ? Contact::Kind::hit_while_braking : Contact::Kind::hit_while_passing;
  }
  return contact;
}

std::string describe_contact(const Contact& contact) {
  const std::string place = fmt::format("at ({:.2f}, {:.2f}), after {:.2f} s", contact.position.x,
                                        contact.position.y, contact.time);
  if (!contact.obstacle) return "the vehicle touched an obstacle " + place;
  const std::string name = fmt::format("sim.obstacles.{}", *contact.obstacle);
  const double speed = std::abs(contact.speed);
  if (contact.kind == Contact::Kind::moved_into) {
    return fmt::format("the vehicle moved into {} {}, {}at {:.2f} m/s", name, place,
                       contact.braking ? "while it braked " : "", speed);
  }
  if (contact.kind == Contact::Kind::hit_while_standing)
    return fmt::format("{} ran into the standing vehicle {}", name, place);
  return fmt::format(
      "{} ran into the {} vehicle {}; the vehicle moved at {:.2f} m/s, but not "
      "toward it",
      name, contact.braking ? "braking" : "passing", place, speed);
}

}  // namespace vfnav::sim
