#include "free_space.hpp"

#include <algorithm>

namespace vfnav::route {

FreeSpace::FreeSpace(const Settings& settings, const PathPoint& start, const PathPoint& goal)
    : settings_(settings),
      inflation_radius_(4 * settings.margin),
      rounding_(0.005 * settings.margin),
      start_(start.position),
      goal_(goal.position) {
  for (const PathPoint& end : {start, goal}) {
    const double there = gap(end);
    // A disc that seems to touch must still be able to leave. Of a footprint, nothing tells which
    // way is out.
    if (there <= 0 && !settings.body.is_disc()) continue;
    const double room = there > rounding_ ? there / 2 : there - rounding_;
    const double least = settings.body.is_disc() ? -unlimited : rounding_;
    if (room < settings.margin) close_ends_.push_back({end.position, std::max(room, least)});
  }
}

double FreeSpace::margin_at(Vec2 position, double within) const {
  double margin = settings_.margin;
  for (const End& end : close_ends_) {
    if ((norm(position - end.position) - within) * settings_.usual.curvature < 2) {
      margin = std::min(margin, end.margin);
    }
  }
  return margin;
}

double FreeSpace::cost_per_metre(double gap) const {
  const double nearness = std::clamp(1 - gap / inflation_radius_, 0.0, 1.0);
  return 1 + 2 * nearness * nearness;
}

/// Every swing of the steering costs a little, which straightens a route's wiggles.
double FreeSpace::steering_cost(const Step& step) const {
  constexpr double above_rounding = 1 + 1e-6;
  const PlanSettings& usual = settings_.usual;
  const double swing = std::abs(step.end_curvature - step.start_curvature);
  const bool abrupt = swing > above_rounding * usual.sharpness * step.length;
  const bool tight = std::abs(step.end_curvature) > above_rounding * usual.curvature;
  return (abrupt ? 0.5 : 0.1) * swing / (usual.curvature * usual.curvature) +
         (tight ? step.length : 0);
}

/// As a share of `step`.
///
/// Between two probes h apart, a disc's gap sags by at most h² (1 / clearance + κ) / 8. Near an
/// obstacle the stride keeps that under a twentieth of the gap; in the open it is the distance
/// known free. If no point of a footprint moves more than d between gaps of g and g', the gap stays
/// above (g + g' - d) / 2. The stride keeps that above three quarters of the margin.
double FreeSpace::stride_from(const Probe& probe, const Step& step) const {
  const Body& body = settings_.body;
  const double bend = std::max(std::abs(step.start_curvature), std::abs(step.end_curvature));
  if (!body.is_disc()) {
    const double travel =
        step.length * body.travel_per_metre(bend) + std::abs(step.turn) * body.radius();
    return std::max(probe.gap - margin_at(probe.point.position) / 2, rounding_ / 2) / travel;
  }
  const double sag = (1 / body.radius() + bend) / 8;
  const double near = std::clamp(std::abs(probe.gap), 1e-3 * inflation_radius_, inflation_radius_);
  return std::max(probe.gap - inflation_radius_, std::sqrt(near / (20 * sag))) / step.length;
}

/// A disc that touches at an end may only get clearer as it gets farther from that end.
bool FreeSpace::may_go(const Probe& from, const Probe& to) const {
  if (to.gap >= settings_.margin) return true;
  if (to.gap < margin_at(to.point.position)) return false;
  if (std::min(from.gap, to.gap) > 0 || std::abs(to.gap - from.gap) < rounding_) return true;
  return std::ranges::any_of(close_ends_, [&](const End& end) {
    const double farther =
        norm(to.point.position - end.position) - norm(from.point.position - end.position);
    return end.margin < 0 && farther * (to.gap - from.gap) > 0;
  });
}

/// A lidar seldom looks backward, but it sees the space around a distant goal on the way there.
bool FreeSpace::stays_unseen(const PathPoint& pose) const {
  const double near = 3 * settings_.body.scale(1 / settings_.usual.curvature);
  if (norm(pose.position - goal_) < near && norm(pose.position - start_) > near) return false;
  return settings_.obstacles->covers_unseen(pose_of(pose));
}

bool FreeSpace::backs_blindly(PathPoint from, std::span<const Step> steps) const {
  constexpr int places = 4;  // on each step
  for (const Step& step : steps) {
    for (int place = 1; step.gear == Gear::reverse && place <= places; ++place) {
      if (stays_unseen(end_of(from, part_of(step, 0, 1.0 * place / places)))) return true;
    }
    from = end_of(from, step);
  }
  return false;
}

FreeSpace::Probe FreeSpace::moved(const Probe& probe, const Step& part) const {
  constexpr double blind_cost = 15;  // for each metre: the guard would most likely stop the vehicle
  Probe next{.point = end_of(probe.point, part), .backing = probe.backing};
  next.gap = gap(next.point);
  const double per_metre = (cost_per_metre(probe.gap) + cost_per_metre(next.gap)) / 2;
  const double swung = settings_.body.is_disc() ? 0 : std::abs(part.turn) * settings_.body.radius();
  next.cost = probe.cost + part.length * per_metre + swung * (per_metre - 1) / 2;
  if (part.gear == probe.backing && stays_unseen(next.point)) next.cost += blind_cost * part.length;
  return next;
}

double FreeSpace::sweep(Probe& probe, const Step& step, double most, double least_gap) const {
  probe.cost += steering_cost(step);
  for (double done = 0; done < 1;) {
    const double share = std::min(1.0, done + stride_from(probe, step));
    const Probe next = moved(probe, part_of(step, done, share));
    if (next.cost > most || next.gap < least_gap || !may_go(probe, next)) return done;
    probe = next;
    done = share;
  }
  return 1;
}

double FreeSpace::sweep_to_margin(Probe& probe, const Step& step) const {
  constexpr int halvings = 3;
  double done = sweep(probe, step);
  if (done == 1) return done;
  double stride = std::min(1 - done, stride_from(probe, step));
  for (int round = 0; round < halvings; ++round) {
    stride /= 2;
    const Probe next = moved(probe, part_of(step, done, done + stride));
    if (!may_go(probe, next)) continue;
    probe = next;
    done += stride;
  }
  return done;
}

double FreeSpace::cost(const PathPoint& from, std::span<const Step> steps, double most,
                       double least_gap) const {
  // Most manoeuvres that are blocked are so at the end of a step, which is quickly found.
  PathPoint joint = from;
  for (const Step& step : steps) {
    joint = end_of(joint, step);
    if (step.length * settings_.usual.curvature > 0.5 && gap(joint) < margin_at(joint.position)) {
      return unlimited;
    }
  }
  Probe probe{from, gap(from)};
  for (const Step& step : steps) {
    if (sweep(probe, step, most, least_gap) < 1) return unlimited;
  }
  return probe.cost;
}

bool FreeSpace::is_free_ahead(const PathPoint& from, double distance) const {
  const Step straight{distance < 0 ? Gear::reverse : Gear::forward, std::abs(distance)};
  return cost(from, {&straight, 1}) < unlimited;
}

}  // namespace vfnav::route
