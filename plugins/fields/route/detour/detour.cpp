#include "detour.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <sstream>

#include "search.hpp"
#include "smoothing.hpp"
#include "vfnav/field.hpp"

namespace vfnav::route {
namespace {

constexpr int most_steps = 100'000;      // of each search, before it gives up
constexpr int steps_after_a_find = 600;  // to better the first way that is found

PathPoint turned_round(const PathPoint& point) {
  return {point.position, -point.tangent, -point.curvature};
}

/// `chain` ends at `end`.
Chain turned_round(Chain chain, PathPoint end) {
  std::reverse(chain.begin(), chain.end());
  Chain edges;
  for (const Edge& edge : chain) {
    edges.push_back({.from = turned_round(end), .cost = edge.cost});
    const std::span<const Piece> pieces = edge.way.pieces();
    for (std::size_t index = pieces.size(); index-- > 0;) {
      const double began = index > 0 ? pieces[index - 1].end_curvature : edge.from.curvature;
      edges.back().way.add({pieces[index].length, -began});
    }
    end = edge.from;
  }
  return edges;
}

/// Searches from both ends at once, since a way out of a corner is found far sooner than a way in,
/// and so is the lack of one. Each failure says what to give up next: some of the straight into the
/// goal, or some of the steering's reserve.
class DetourPlanner {
 public:
  DetourPlanner(const PathPoint& start, const PathPoint& goal, const FreeSpace& space,
                const PlanSettings& hardest)
      : start_(start),
        goal_(goal),
        space_(space),
        to_goal_(space, goal.position, start.position),
        to_start_(space, start.position, goal.position),
        run_in_(goal.curvature == 0 ? space.settings().usual.final_straight : 0),
        least_run_in_(std::min(run_in_, hardest.final_straight)) {
    const PlanSettings& usual = space.settings().usual;
    steerings_ = {{{usual.curvature, usual.sharpness},
                   {(usual.curvature + hardest.curvature) / 2,
                    std::sqrt(usual.sharpness * hardest.sharpness)},
                   {hardest.curvature, hardest.sharpness}}};
  }

  Path plan() {
    if (to_goal_.cost_from(start_.position) == unlimited) give_up(Failure::too_narrow);
    while (const std::optional<Failure> failure = search()) {
      if (!concede(*failure)) give_up(*failure);
    }
    Path path(start_);
    for (const Edge& edge :
         smooth(chain_, entry(), space_, std::span(steerings_).first(level_ + 1))) {
      path.append(edge.way.pieces());
    }
    path.append({run_in_, 0});
    return path;
  }

 private:
  enum class Failure { too_narrow, no_way_out, no_way_in, too_long };

  PathPoint entry() const {
    return {goal_.position - run_in_ * goal_.tangent, goal_.tangent, goal_.curvature};
  }

  /// Leaves the way to `entry` in `chain_`.
  std::optional<Failure> search() {
    PathPoint back = turned_round(goal_);
    if (space_.follow(back, std::array{Piece{run_in_, back.curvature}}) == unlimited) {
      return Failure::no_way_in;
    }
    const PlanSettings& steering = steerings_.at(level_);
    const double stride = std::array{0.35, 0.25, 0.18}.at(level_) / steering.curvature;
    Search forward(space_, to_goal_, {steering, stride}, start_, entry());
    Search backward(space_, to_start_, {steering, stride}, back, turned_round(start_));
    const auto found = [&] { return std::min(forward.cost(), backward.cost()) < unlimited; };
    for (int step = 0; !found(); ++step) {
      if (step == most_steps) return Failure::too_long;
      if (!backward.step()) return Failure::no_way_in;
      if (!forward.step() && !found()) return Failure::no_way_out;
    }
    for (int step = 0; step < steps_after_a_find && forward.step() && backward.step();) ++step;
    chain_ = forward.cost() <= backward.cost()
                 ? forward.chain()
                 : turned_round(backward.chain(), turned_round(start_));
    return std::nullopt;
  }

  /// False if nothing is left to give up.
  bool concede(Failure failure) {
    const bool can_shorten = failure != Failure::no_way_out && run_in_ > least_run_in_;
    const bool can_tighten = level_ + 1 < steerings_.size();
    const bool long_run_in = run_in_ * steerings_.front().curvature > 0.4;
    if (can_shorten && failure == Failure::no_way_in && long_run_in) {
      run_in_ = std::max(least_run_in_, run_in_ / 2);
    } else if (can_tighten) {
      ++level_;
    } else if (can_shorten) {
      run_in_ = least_run_in_;
    } else {
      return false;
    }
    return true;
  }

  [[noreturn]] void give_up(Failure failure) const {
    constexpr std::array reasons{"every gap on the way is too narrow",
                                 "the vehicle has no room to turn onto one from where it stands",
                                 "there is no room to turn into the goal's heading",
                                 "the search met its limit, so a waypoint on the way might help"};
    std::ostringstream text;
    text.precision(2);
    text << std::fixed << "no forward route from (" << start_.position.x << ", "
         << start_.position.y << ") to (" << goal_.position.x << ", " << goal_.position.y
         << ") was found that keeps vehicle.clearance and field.margin, "
         << space_.settings().clearance << " + " << space_.settings().margin
         << " m: " << reasons.at(static_cast<std::size_t>(failure));
    throw Unreachable(text.str());
  }

  PathPoint start_;
  PathPoint goal_;
  const FreeSpace& space_;
  Heuristic to_goal_;
  Heuristic to_start_;
  std::array<PlanSettings, 3> steerings_;
  std::size_t level_ = 0;  ///< into `steerings_`
  double run_in_;          ///< m straight into the goal
  double least_run_in_;
  Chain chain_;
};

}  // namespace

Path avoid_obstacles(Path open, const DetourSettings& settings) {
  if (settings.space.obstacles == nullptr) return open;
  const PathPoint start = open.at(0);
  const PathPoint& goal = open.end();
  const FreeSpace space(settings.space, start.position, goal.position);
  const double ample = 0.99 * std::min({space.inflation_radius(), space.gap(start.position),
                                        space.gap(goal.position)});
  if (!space.first_obstruction(open, ample)) return open;
  return DetourPlanner(start, goal, space, settings.hardest).plan();
}

}  // namespace vfnav::route
