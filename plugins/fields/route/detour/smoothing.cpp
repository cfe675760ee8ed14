#include "smoothing.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

class Smoother {
 public:
  Smoother(Chain chain, const PathPoint& end, const FreeSpace& space,
           std::span<const PlanSettings> steerings)
      : chain_(std::move(chain)),
        end_(end),
        space_(space),
        steerings_(steerings),
        radius_(1 / steerings.front().curvature) {}

  Chain run() {
    for (int round = 0; round < 2; ++round) {
      divide();
      take_shortcuts();
      for (const double nudge : {0.2, 0.1, 0.05}) move_joints(nudge / (round + 1));
    }
    return std::move(chain_);
  }

 private:
  const PathPoint& joint(std::size_t index) const {
    return index < chain_.size() ? chain_[index].from : end_;
  }

  /// The cheapest connection, if one costs less than `most`.
  Edge join(const PathPoint& from, const PathPoint& to, double most) const {
    Edge best;
    for (const PlanSettings& steering : steerings_) {
      if (norm(to.position - from.position) >= most) break;
      const Connection way = connect(from, to, steering);
      if (way.length() >= most) continue;
      const Edge edge = space_.edge(from, way, most);
      if (edge.cost >= most) continue;
      best = edge;
      most = edge.cost;
    }
    return best;
  }

  /// Cuts the chain anew, into edges about a turning radius long, or longer on a long route.
  void divide() {
    constexpr double most_joints = 150;
    double total = 0;
    for (const Edge& edge : chain_) total += edge.way.length();
    const double spacing = std::max(0.8 * radius_, total / most_joints);

    Chain divided;
    PathPoint point = chain_.front().from;
    Connection way;
    const auto close_edge = [&] {
      if (way.length() == 0) return;
      divided.push_back({point, way});
      divided.back().cost = space_.follow(point, way.pieces());
      way = {};
    };
    double curvature = point.curvature;
    for (const Edge& edge : chain_) {
      for (const Piece& piece : edge.way.pieces()) {
        const int parts = 1 + static_cast<int>(piece.length / spacing);
        for (int part = 1; part <= parts; ++part) {
          const double share = static_cast<double>(part) / parts;
          way.add({piece.length / parts, std::lerp(curvature, piece.end_curvature, share)});
          if (way.length() >= spacing / 2 || way.pieces().size() == 8) close_edge();
        }
        curvature = piece.end_curvature;
      }
    }
    close_edge();
    // Probed at other places, a edge that grazed the margin may now seem to enter it.
    const auto is_free = [](const Edge& edge) { return edge.cost < unlimited; };
    if (!divided.empty() && std::ranges::all_of(divided, is_free)) chain_ = std::move(divided);
  }

  /// The cheapest way through the joints, by dynamic programming over spans of growing length.
  void take_shortcuts() {
    struct Reached {
      double cost = 0;
      std::size_t from = 0;
      Edge edge{};
    };
    const double joint_cost = 0.05 * radius_;  // on each joint: of equal ways, the fewest is kept
    std::vector<Reached> best(1);
    for (std::size_t to = 1; to <= chain_.size(); ++to) {
      Reached reached{best.back().cost + chain_[to - 1].cost + joint_cost, to - 1, chain_[to - 1]};
      const auto try_from = [&](std::size_t from) {
        const Edge edge = join(joint(from), joint(to), reached.cost - best[from].cost - joint_cost);
        if (edge.cost < unlimited) reached = {best[from].cost + edge.cost + joint_cost, from, edge};
      };
      if (to > 1) try_from(best.back().from);
      for (std::size_t span = 2; span < to; span += 1 + span / 2) try_from(to - span);
      try_from(0);
      best.push_back(reached);
    }
    chain_.clear();
    for (std::size_t to = best.size() - 1; to > 0; to = best[to].from) {
      chain_.push_back(best[to].edge);
    }
    std::reverse(chain_.begin(), chain_.end());
  }

  /// Drops each joint, or else shifts, turns and steers it while that pays. `nudge` is in radians
  /// and in turning radii.
  void move_joints(double nudge) {
    for (std::size_t index = 1; index < chain_.size(); ++index) {
      const double both = chain_[index - 1].cost + chain_[index].cost;
      const Edge whole = join(joint(index - 1), joint(index + 1), both + 1e-3 * radius_);
      if (whole.cost < unlimited) {
        chain_[index - 1] = whole;
        chain_.erase(chain_.begin() + static_cast<std::ptrdiff_t>(index--));
        continue;
      }
      for (int round = 0; round < 8 && improve_joint(index, nudge);) ++round;
    }
  }

  bool improve_joint(std::size_t index, double nudge) {
    bool improved = false;
    const auto offer = [&](const PathPoint& moved) {
      const double most = chain_[index - 1].cost + chain_[index].cost - 1e-3 * radius_;
      const PathPoint& after = joint(index + 1);
      const Edge in = join(joint(index - 1), moved, most - norm(after.position - moved.position));
      if (in.cost == unlimited) return;
      const Edge out = join(moved, after, most - in.cost);
      if (out.cost == unlimited) return;
      chain_[index - 1] = in;
      chain_[index] = out;
      improved = true;
    };
    const PathPoint& now = joint(index);
    for (const double step : {nudge, -nudge}) {
      const Vec2 turn = unit_vector(step);
      offer({now.position + step * radius_ * left_of(now.tangent), now.tangent, now.curvature});
      offer({now.position + step * radius_ * now.tangent, now.tangent, now.curvature});
      offer({now.position, turn.x * now.tangent + turn.y * left_of(now.tangent), now.curvature});
      offer({now.position, now.tangent,
             std::clamp(now.curvature + 2.5 * step / radius_, -1 / radius_, 1 / radius_)});
    }
    return improved;
  }

  Chain chain_;
  PathPoint end_;
  const FreeSpace& space_;
  std::span<const PlanSettings> steerings_;
  double radius_;  ///< m, of the usual turn
};

}  // namespace

Chain smooth(Chain chain, const PathPoint& end, const FreeSpace& space,
             std::span<const PlanSettings> steerings) {
  return Smoother(std::move(chain), end, space, steerings).run();
}

}  // namespace vfnav::route
