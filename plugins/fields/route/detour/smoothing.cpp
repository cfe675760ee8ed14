#include "smoothing.hpp"

#include <algorithm>
#include <utility>

namespace vfnav::route {
namespace {

/// Joint i lies before edge i. The last joint is the chain's end.
class Smoother {
 public:
  Smoother(Chain chain, const FreeSpace& space, const Smoothing& smoothing)
      : chain_(std::move(chain)),
        space_(space),
        settings_(smoothing),
        radius_(space.settings().body.scale(1 / smoothing.steerings.front().curvature)) {}

  Manoeuvre run() {
    for (int round = 0; round < space_.effort().smoothing_rounds && !chain_.empty(); ++round) {
      divide();
      take_shortcuts();
      for (int size = 0; size < space_.effort().nudge_sizes; ++size)
        move_joints(std::ldexp(space_.effort().first_nudge, -size) / (round + 1));
    }
    Manoeuvre steps;
    for (const Edge& edge : chain_) append(steps, edge.steps);
    return steps;
  }

 private:
  /// The state in which `edge` arrives at `place`.
  static DriveState after(const Edge& edge, const PathPoint& place) {
    return {{place.position, place.tangent, edge.steps.back().end_curvature},
            edge.steps.back().gear};
  }

  DriveState leaving(std::size_t joint) const {
    if (joint == chain_.size()) return settings_.end;
    const Edge& edge = chain_[joint];
    return {{edge.from.position, edge.from.tangent, edge.steps.front().start_curvature},
            edge.steps.front().gear};
  }

  DriveState arriving(std::size_t joint) const {
    return joint == 0 ? settings_.start : after(chain_[joint - 1], leaving(joint).point);
  }

  double stop_between(const DriveState& arrival, const DriveState& departure) const {
    return settings_.costs.at_ends(arrival, {}, departure);
  }

  /// The cheapest link, if one costs less than `most`.
  Link join(const DriveState& from, const DriveState& to, double most) const {
    const GearCosts costs = space_.effort().smooths_with_quick_links
                                ? keeping_gear(settings_.costs, from, to)
                                : settings_.costs;
    Link best;
    for (const PlanSettings& steering : settings_.steerings) {
      Link found = link(from, to, space_, steering, costs, std::min(most, best.cost));
      if (found.cost < unlimited && !found.edge.steps.empty()) best = std::move(found);
    }
    return best;
  }

  /// Cuts the chain anew: at every stop, and into edges about a turning radius long, or longer on a
  /// long route.
  void divide() {
    Manoeuvre steps;
    for (const Edge& edge : chain_) append(steps, edge.steps);
    const double spacing = std::max(0.8 * radius_, length_of(steps) / space_.effort().most_joints);

    PathPoint point = chain_.front().from;
    Edge edge;
    chain_.clear();
    const auto close_edge = [&] {
      if (edge.steps.empty()) return;
      // Probed at other places, an edge that grazed the margin may seem to enter it.
      const double dearest = 1.5 * space_.cost_per_metre(0) * length_of(edge.steps);
      const double cost = space_.cost(point, edge.steps);
      edge.cost = settings_.costs.extra(edge.steps) + (cost < unlimited ? cost : dearest);
      edge.from = std::exchange(point, end_of(point, edge.steps));
      chain_.push_back(std::exchange(edge, {}));
    };
    for (const Step& step : steps) {
      if (!edge.steps.empty() && count_stops(std::array{edge.steps.back(), step}) > 0) close_edge();
      const double parts = 1 + std::floor(step.length / spacing);
      for (int part = 0; part < parts; ++part) {
        edge.steps.push_back(part_of(step, part / parts, (part + 1) / parts));
        if (length_of(edge.steps) >= spacing / 2) close_edge();
      }
    }
    close_edge();
  }

  /// The cheapest way through the joints, by dynamic programming over spans of growing length.
  void take_shortcuts() {
    struct Reached {
      double cost = 0;  ///< without a stop here
      DriveState state{};
      std::size_t from = 0;
      Edge edge{};
    };
    const double joint_cost = 0.05 * radius_;  // on each joint: of equal ways, the fewest is kept
    std::vector<Reached> best{{.state = settings_.start}};
    for (std::size_t to = 1; to <= chain_.size(); ++to) {
      const DriveState onward = leaving(to);
      Reached reached{best.back().cost + stop_between(best.back().state, leaving(to - 1)) +
                          chain_[to - 1].cost + joint_cost,
                      arriving(to), to - 1, chain_[to - 1]};
      const auto try_from = [&](std::size_t from) {
        const double before = best[from].cost + joint_cost;
        const double to_beat = reached.cost + stop_between(reached.state, onward);
        Link found = join(best[from].state, onward, to_beat - before);
        if (found.cost == unlimited) return;
        const DriveState state = after(found.edge, onward.point);
        reached = {before + found.cost - stop_between(state, onward), state, from,
                   std::move(found.edge)};
      };
      if (to > 1) try_from(best.back().from);
      for (std::size_t span = 2; span < to; span += 1 + span / 2) {
        if (to - span != best.back().from) try_from(to - span);
      }
      if (to == 1 || best.back().from > 0) try_from(0);
      best.push_back(std::move(reached));
    }
    chain_.clear();
    for (std::size_t to = best.size() - 1; to > 0; to = best[to].from) {
      chain_.push_back(std::move(best[to].edge));
    }
    std::ranges::reverse(chain_);
  }

  /// Of the two edges that meet at `joint`, with the stops at their ends.
  double cost_around(std::size_t joint) const {
    double cost = chain_[joint - 1].cost + chain_[joint].cost;
    for (const std::size_t index : {joint - 1, joint, joint + 1}) {
      cost += stop_between(arriving(index), leaving(index));
    }
    return cost;
  }

  /// Drops each joint, or else shifts, turns and steers it while that pays. `nudge` is in radians
  /// and in turning radii.
  void move_joints(double nudge) {
    for (std::size_t joint = 1; joint < chain_.size(); ++joint) {
      Link whole =
          join(arriving(joint - 1), leaving(joint + 1), cost_around(joint) + 1e-3 * radius_);
      if (whole.cost < unlimited) {
        chain_[joint - 1] = std::move(whole.edge);
        chain_.erase(chain_.begin() + static_cast<std::ptrdiff_t>(joint--));
        continue;
      }
      for (int round = 0; round < space_.effort().nudge_rounds && improve_joint(joint, nudge);)
        ++round;
    }
  }

  bool improve_joint(std::size_t joint, double nudge) {
    bool improved = false;
    for (const double step : {nudge, -nudge}) {
      const auto offer = [&](Vec2 shift, double turn, double steering) {
        DriveState moved = leaving(joint);
        PathPoint& point = moved.point;
        if (steering != 0 && stop_between(arriving(joint), moved) > 0) return;
        point.position =
            point.position + radius_ * (shift.x * point.tangent + shift.y * left_of(point.tangent));
        point.tangent = unit_vector(angle_of(point.tangent) + turn);
        if (steering != 0)
          point.curvature = std::clamp(point.curvature * radius_ + steering, -1.0, 1.0) / radius_;
        if (move_joint(joint, moved)) improved = true;
      };
      offer({0, step}, 0, 0);
      offer({step, 0}, 0, 0);
      offer({}, step, 0);
      offer({}, 0, 2.5 * step);
    }
    return improved;
  }

  /// Only if that is cheaper.
  bool move_joint(std::size_t joint, const DriveState& moved) {
    const double most = cost_around(joint) - 1e-3 * radius_;
    const DriveState onward = leaving(joint + 1);
    Link in =
        join(arriving(joint - 1), moved, most - norm(onward.point.position - moved.point.position));
    if (in.cost == unlimited) return false;
    const DriveState arrival = after(in.edge, moved.point);
    Link out = join(arrival, onward, most - (in.cost - stop_between(arrival, moved)));
    if (out.cost == unlimited) return false;
    chain_[joint - 1] = std::move(in.edge);
    chain_[joint] = std::move(out.edge);
    return true;
  }

  Chain chain_;
  const FreeSpace& space_;
  const Smoothing& settings_;
  double radius_;  ///< m, of the usual turn, or the width of a body that is wider
};

}  // namespace

Manoeuvre smooth(Chain chain, const FreeSpace& space, const Smoothing& smoothing) {
  return Smoother(std::move(chain), space, smoothing).run();
}

}  // namespace vfnav::route
