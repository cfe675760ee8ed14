#include "pose_plan.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace vfnav::route {
namespace {

/// One notch from the usual toward the hardest, and how much it puts the arrival at risk.
struct Notch {
  double share;
  double risk;
};

constexpr std::array<Notch, 3> tighter_steps{{{0, 0}, {0.5, 2}, {1, 5}}};
constexpr std::array<Notch, 5> sharper_steps{{{0, 0}, {0.25, 0.6}, {0.5, 1.2}, {0.75, 2}, {1, 3}}};
constexpr std::array<Notch, 5> shorter_steps{{{0, 0}, {0.5, 2}, {0.75, 4}, {0.9, 6}, {1, 8}}};

/// Turning radii of driving that one unit of risk is worth.
constexpr double risk_price = 0.25;

struct Concession {
  double risk = 0;
  PlanSettings settings{};
  PathPoint aim{};
};

/// The goal itself, and then the four corners of the part of its tolerance that may be used.
std::array<PathPoint, 5> aims_for(const PathPoint& goal, const Tolerance& tolerance,
                                  double radius) {
  constexpr double tracking_error = 5e-4;  // radii, of an ideal vehicle on a sharp transition
  const double spare = std::max(0.0, aim_share * tolerance.position - tracking_error * radius);
  std::array<PathPoint, 5> aims{goal};
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const double aside = corner < 2 ? spare : -spare;
    const double turn = (corner % 2 == 0 ? 1 : -1) * aim_share * tolerance.heading;
    aims.at(corner + 1) = {goal.position + aside * left_of(goal.tangent),
                           unit_vector(angle_of(goal.tangent) + turn), goal.curvature};
  }
  return aims;
}

Connection shortest_way(const PathPoint& from, const PathPoint& to, const PlanSettings& settings) {
  const Connection way = connect(from, to, settings);
  // `connect` straightens the steering between two turns, for which a U-turn may lack the room.
  const bool turns_back =
      way.turning(from.curvature) > std::abs(way.net_turn(from.curvature)) + 1e-6;
  const std::optional<Connection> wide =
      turns_back ? widest_turn(from, to, settings) : std::nullopt;
  return wide && wide->length() < way.length() ? *wide : way;
}

/// In order of rising risk.
std::vector<Concession> list_concessions(const SteeringRange& range,
                                         std::span<const PathPoint> aims) {
  const double aiming_risk = range.exact ? 0.5 : 10;
  std::vector<Concession> all;
  for (const Notch tighter : tighter_steps) {
    for (const Notch sharper : sharper_steps) {
      for (const Notch shorter : shorter_steps) {
        if (shorter.share > 0 && range.usual.final_straight == range.hardest.final_straight) break;
        for (const PathPoint& aim : aims) {
          all.push_back(
              {tighter.risk + sharper.risk + shorter.risk + (&aim == aims.data() ? 0 : aiming_risk),
               range.at(tighter.share, sharper.share, shorter.share), aim});
        }
      }
    }
  }
  std::ranges::stable_sort(all, {}, &Concession::risk);
  return all;
}

/// The time lost by slowing down for transitions that are sharper than usual, as the metres that
/// could be driven in it. Steering takes the same time however short its transition is.
double slowing_for(const Connection& way, double curvature, const PlanSettings& usual) {
  double lost = 0;
  for (const Piece& piece : way.pieces()) {
    const double change = piece.end_curvature - std::exchange(curvature, piece.end_curvature);
    lost += std::max(0.0, std::abs(change) / usual.sharpness - piece.length);
  }
  return lost;
}

/// `way` with its transitions spread over its straights, so that the vehicle can keep its speed.
Connection soften(Connection way, const PathPoint& start, const Concession& concession,
                  const PlanSettings& usual) {
  const double longest = 1.02 * way.length();
  PlanSettings settings = concession.settings;
  double too_soft = usual.sharpness;
  double enough = settings.sharpness;
  for (int round = 0; round < 5 && enough > 1.05 * too_soft; ++round) {
    settings.sharpness = std::sqrt(too_soft * enough);
    const Connection softer = shortest_way(start, concession.aim, settings);
    (softer.length() <= longest ? enough : too_soft) = settings.sharpness;
    if (softer.length() <= longest) way = softer;
  }
  return way;
}

/// Of the concessions whose way is no longer than `longest`, the one that costs least.
std::optional<PosePlan> cheapest_way(const PathPoint& start,
                                     std::span<const Concession> concessions,
                                     const SteeringRange& range, double most_risk, double longest) {
  const Concession* best = nullptr;
  Connection best_way;
  double best_cost = unlimited;
  for (const Concession& concession : concessions) {
    const double price = risk_price * concession.risk / range.hardest.curvature;
    if (concession.risk > most_risk || price >= best_cost) break;
    const Connection way = shortest_way(start, concession.aim, concession.settings);
    if (way.length() > longest) continue;
    if (range.exact) return PosePlan{way};  // its steering takes no time
    const double cost = price + slowing_for(way, start.curvature, range.usual);
    if (cost >= best_cost) continue;
    best = &concession;
    best_way = way;
    best_cost = cost;
  }
  if (best == nullptr) return std::nullopt;
  const Connection way = soften(best_way, start, *best, range.usual);
  return PosePlan{way, slowing_for(way, start.curvature, range.usual)};
}

}  // namespace

PosePlan plan_to_pose(const PathPoint& start, const PathPoint& goal, const Tolerance& tolerance,
                      const SteeringRange& range) {
  const Connection usual = shortest_way(start, goal, range.usual);
  // A way that is this much longer than the shortest has a loop in it, or a wide swing.
  const auto longest_direct = [&](double shortest) {
    return std::max(shortest + 1.75 / range.hardest.curvature, 1.25 * shortest);
  };
  if (usual.length() <= longest_direct(norm(goal.position - start.position))) return {usual};

  // A goal just ahead and a hair to one side needs no steering at all.
  const Connection straight = straight_on(start, goal.position, range.usual.sharpness);
  const PathPoint end = end_of(start, straight);
  if (goal.curvature == 0 && norm(end.position - goal.position) <= tolerance.position / 2 &&
      std::abs(wrap_angle(angle_of(end.tangent) - angle_of(goal.tangent))) <=
          tolerance.heading / 2) {
    return {straight};
  }

  SteeringRange from_start = range;
  from_start.hardest.sharpness = std::min(range.hardest.sharpness, range.sharpness_from_start);
  const std::array aims = aims_for(goal, tolerance, 1 / range.hardest.curvature);
  double shortest = unlimited;
  for (const PathPoint& aim : aims)
    shortest = std::min(shortest, connect(start, aim, from_start.hardest).length());
  if (usual.length() <= longest_direct(shortest)) return {usual};
  // Where even the shortest way turns round, a wider turn is no reason to risk the arrival.
  // Nor is a goal that the vehicle has just missed, or is about to miss as it drives.
  const double distance = norm(goal.position - start.position);
  const bool moving = range.sharpness_from_start < range.hardest.sharpness;
  const bool too_late = distance < (moving ? 1 / range.usual.curvature : 3 * tolerance.position);
  const bool direct = shortest < 1.4 * distance;
  if (too_late && !range.exact) return {usual};
  const double most_risk = direct || range.exact ? unlimited : 2;
  return cheapest_way(start, list_concessions(from_start, aims), range, most_risk,
                      longest_direct(shortest))
      .value_or(PosePlan{usual});
}

}  // namespace vfnav::route
