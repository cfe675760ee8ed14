#include "connections.hpp"

#include <algorithm>

#include "transitions.hpp"

namespace vfnav::route {
namespace {

/// One turn and a straight to the position of `to`, and there a turn in place.
std::optional<Manoeuvre> drive_and_turn(const DriveState& from, const PathPoint& to, Gear gear,
                                        const PlanSettings& steering) {
  const PathPoint start = travelled_in(gear, from);
  const std::optional<Connection> way = connect_to_point(start, to.position, steering);
  if (!way) return std::nullopt;
  Manoeuvre steps = steps_of(way->pieces(), start.curvature, gear);
  turn_between(steps, end_of(from.point, steps).tangent, to.tangent);
  return steps;
}

}  // namespace

PathPoint travelled_in(Gear gear, const DriveState& state) {
  PathPoint point = as_travelled(state.point, gear);
  if (state.gear != gear) point.curvature = 0;
  return point;
}

void turn_between(Manoeuvre& steps, Vec2 from, Vec2 to) {
  const double turn = angle_between(from, to);
  if (std::abs(turn) > 1e-9) steps.push_back({.gear = Gear::turn_in_place, .turn = turn});
}

Connections::Connections(const DriveState& from, const DriveState& to, const PlanSettings& steering,
                         const GearCosts& costs, double most)
    : from_(from), to_(to), steering_{steering.curvature, steering.sharpness}, costs_(costs) {
  if (norm(to.point.position - from.point.position) >= most) return;
  if (costs.has_cusps()) {
    paths_ =
        motion::reeds_shepp_paths(pose_of(from.point), pose_of(to.point), 1 / steering.curvature);
    sketches_.reserve(paths_.size());
    for (std::size_t index = 0; index < paths_.size(); ++index) {
      sketches_.push_back({.estimate = estimate_of(paths_[index]),
                           .kind = Sketch::Kind::reeds_shepp,
                           .path = index});
    }
  }
  for (const Gear gear : {Gear::forward, Gear::reverse}) {
    if (costs.drives(gear)) sketch_in(gear);
  }
  std::erase_if(sketches_, [&](const Sketch& sketch) { return !(sketch.estimate < most); });
  std::ranges::sort(sketches_, std::greater(), &Sketch::estimate);
}

std::optional<Manoeuvre> Connections::next(double most) {
  while (!sketches_.empty() && sketches_.back().estimate < most) {
    std::optional<Manoeuvre> steps = work_out(sketches_.back());
    sketches_.pop_back();
    if (steps && costs_.total(from_, *steps, to_) < most) return steps;
  }
  return std::nullopt;
}

void Connections::sketch_in(Gear gear) {
  const auto stop_at = [&](const DriveState& end, Gear own) {
    return end.gear && end.gear != own ? costs_.stop(*end.gear, own) : 0;
  };
  motion::DubinsPath& guide = guides_.at(static_cast<std::size_t>(gear));
  guide = motion::dubins_path(pose_of(as_travelled(from_.point, gear)),
                              pose_of(as_travelled(to_.point, gear)), 1 / steering_.curvature);
  sketches_.push_back(
      {costs_.per_metre(gear) * guide.length + stop_at(from_, gear) + stop_at(to_, gear),
       Sketch::Kind::one_gear, gear});
  if (!costs_.turns_in_place()) return;

  sketches_.push_back(
      {costs_.total(from_, turn_drive_turn(gear), to_), Sketch::Kind::turn_drive_turn, gear});
  const Vec2 between = sign_of(gear) * (to_.point.position - from_.point.position);
  const auto estimate = [&](const DriveState& turning, const DriveState& driving) {
    return costs_.per_metre(gear) * norm(between) + costs_.stop(gear, Gear::turn_in_place) +
           costs_.turn * std::abs(angle_between(between, turning.point.tangent)) +
           stop_at(turning, Gear::turn_in_place) + stop_at(driving, gear);
  };
  sketches_.push_back({estimate(to_, from_), Sketch::Kind::drive_turn, gear});
  sketches_.push_back({estimate(from_, to_), Sketch::Kind::turn_drive, gear});
}

double Connections::estimate_of(const motion::ReedsSheppPath& path) const {
  double cost = 0;
  std::optional<Gear> before = from_.gear;
  const auto change_to = [&](std::optional<Gear> gear) {
    if (before && gear && before != gear) cost += costs_.stop(*before, *gear);
    before = gear;
  };
  for (const auto& piece : path.pieces) {
    if (std::abs(piece.length) * steering_.curvature < negligible_piece) continue;
    const Gear gear = piece.length > 0 ? Gear::forward : Gear::reverse;
    change_to(gear);
    cost += costs_.per_metre(gear) * std::abs(piece.length);
  }
  change_to(to_.gear);
  return cost;
}

std::optional<Manoeuvre> Connections::work_out(const Sketch& sketch) const {
  const Gear gear = sketch.gear;
  switch (sketch.kind) {
    case Sketch::Kind::reeds_shepp:
      return add_transitions(paths_[sketch.path], from_, to_, steering_);
    case Sketch::Kind::turn_drive_turn:
      return turn_drive_turn(gear);
    case Sketch::Kind::drive_turn:
      return drive_and_turn(from_, to_.point, gear, steering_);
    case Sketch::Kind::turn_drive: {
      const auto back = drive_and_turn(opposite(to_), from_.point, opposite(gear), steering_);
      return back ? std::optional(retraced(*back)) : std::nullopt;
    }
    case Sketch::Kind::one_gear:
      break;
  }
  const PathPoint start = travelled_in(gear, from_);
  const auto way = connect_like(guides_.at(static_cast<std::size_t>(gear)), start,
                                travelled_in(gear, to_), steering_);
  return way ? std::optional(steps_of(way->pieces(), start.curvature, gear)) : std::nullopt;
}

Manoeuvre Connections::turn_drive_turn(Gear gear) const {
  const Vec2 between = to_.point.position - from_.point.position;
  Vec2 heading = from_.point.tangent;
  Manoeuvre steps;
  if (norm(between) * steering_.curvature > negligible_piece) {
    heading = sign_of(gear) * between;
    turn_between(steps, from_.point.tangent, heading);
    steps.push_back({gear, norm(between)});
  }
  turn_between(steps, heading, to_.point.tangent);
  return steps;
}

}  // namespace vfnav::route
