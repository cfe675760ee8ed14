#include "detour.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include "search.hpp"
#include "smoothing.hpp"

namespace vfnav::route {
namespace {

constexpr int most_shrinks = 3;    // from the margin to the least margin
constexpr int usual_steps = 1500;  // of one search

/// Searches again and again. Each failure says what to give up next: some of the straight into the
/// goal, some of the steering's reserve, or at last some of the margin.
class DetourPlanner {
 public:
  DetourPlanner(const DriveState& start, const Target& target, FreeSpace space,
                const DetourSettings& settings)
      : start_(start),
        target_(target),
        space_(std::move(space)),
        settings_(settings),
        run_in_(target.point.curvature == 0 ? settings.space.usual.final_straight : 0),
        least_run_in_(std::min(run_in_, settings.hardest.final_straight)) {
    const PlanSettings& usual = settings.space.usual;
    const PlanSettings& hardest = settings.hardest;
    steerings_ = {{{usual.curvature, usual.sharpness},
                   {(usual.curvature + hardest.curvature) / 2,
                    std::sqrt(usual.sharpness * hardest.sharpness)},
                   {hardest.curvature, hardest.sharpness}}};
  }

  Manoeuvre plan() {
    const PathPoint& start = start_.point;
    if (!settings_.space.body.is_disc() && space_.gap(start) <= 0) give_up(Failure::touching);
    while (const std::optional<Failure> failure = search()) {
      if (!concede(*failure)) give_up(*failure);
    }
    // With a little more steering or room, a wriggle may become a manoeuvre of one or two cusps.
    Manoeuvre best = found_;
    for (int round = 0; round < 2 && count_cusps(best) > 2; ++round) {
      const bool tightens = std::exchange(level_, steerings_.size() - 1) + 1 < steerings_.size();
      if (!shrink_margin() && !tightens) break;
      const bool found = !search();
      if (found && plain_cost(found_) + settings_.costs.cusp / 2 < plain_cost(best)) best = found_;
    }
    return best;
  }

 private:
  enum class Failure { too_narrow, no_way_out, no_way_in, too_long, touching };

  double plain_cost(const Manoeuvre& steps) const {
    return settings_.costs.total(start_, steps, {});
  }
  int count_cusps(const Manoeuvre& steps) const {
    return settings_.costs.turns_in_place() ? 0 : count_stops(steps);
  }
  bool is_last_search() const { return level_ + 1 == steerings_.size() && !can_shrink_margin(); }
  bool can_shrink_margin() const {
    return shrinks_ < most_shrinks && settings_.least_margin < settings_.space.margin;
  }
  double margin() const { return space_.settings().margin; }

  std::vector<Ending> free_endings() const {
    std::vector<Ending> endings = list_endings(target_, settings_.costs, run_in_, least_run_in_);
    std::erase_if(endings, [&](const Ending& ending) {
      const PathPoint& entry = ending.entry.point;
      return space_.gap(entry) < space_.margin_at(entry.position) ||
             space_.cost(entry, ending.straight) == unlimited;
    });
    return endings;
  }

  /// Leaves the way in `found_`.
  std::optional<Failure> search() {
    const std::vector<Ending> endings = free_endings();
    if (endings.empty()) return Failure::no_way_in;
    const Vec2 from = settings_.space.body.core_at(start_.point);
    const Vec2 to = settings_.space.body.core_at(target_.point);
    if (!to_goal_) to_goal_.emplace(space_, to, from);
    const double distance = to_goal_->cost_from(from);
    if (distance == unlimited) return Failure::too_narrow;
    if (!to_start_) to_start_.emplace(space_, from, to);

    const PlanSettings& steering = steerings_.at(level_);
    const double stride = std::array{0.35, 0.25, 0.18}.at(level_) / steering.curvature;
    Search search(space_, {start_, endings, &*to_goal_, &*to_start_},
                  {steering, settings_.costs, stride, std::min(stride / 4, 2 * margin())});
    // Steps that follow the heuristic are needed however easy the way is.
    const int along = static_cast<int>(std::min(4 * distance / stride, 1e5));
    const Search::Verdict verdict =
        search.run(along + usual_steps,
                   along + usual_steps + (is_last_search() ? spare_steps_ : spare_steps_ / 2));
    spare_steps_ -= std::max(0, search.steps() - along - usual_steps);
    switch (verdict) {
      case Search::Verdict::no_way_out:
        return Failure::no_way_out;
      case Search::Verdict::no_way_in:
        return Failure::no_way_in;
      case Search::Verdict::too_long:
        return Failure::too_long;
      case Search::Verdict::found:
        break;
    }
    found_ = smooth(
        search.chain(), space_,
        {start_, search.ending().entry, settings_.costs, std::span(steerings_).first(level_ + 1)});
    append(found_, search.ending().straight);
    return std::nullopt;
  }

  /// False if nothing is left to give up.
  bool concede(Failure failure) {
    // With a choice of gears, one search weighs the shorter straights too.
    const bool one_ending = !(target_.stop && settings_.costs.changes_gear());
    const bool can_shorten =
        one_ending && failure != Failure::no_way_out && run_in_ > least_run_in_;
    const bool long_run_in = run_in_ * steerings_.front().curvature > 0.4;
    if (failure == Failure::too_narrow) return shrink_margin();
    if (can_shorten && failure == Failure::no_way_in && long_run_in) {
      run_in_ = std::max(least_run_in_, run_in_ / 2);
    } else if (level_ + 1 < steerings_.size()) {
      const bool gradually = failure != Failure::too_long && !settings_.costs.changes_gear();
      level_ = gradually ? level_ + 1 : steerings_.size() - 1;
    } else if (can_shorten) {
      run_in_ = least_run_in_;
    } else {
      return shrink_margin();
    }
    return true;
  }

  bool shrink_margin() {
    const double ratio = settings_.least_margin / settings_.space.margin;
    if (!can_shrink_margin()) return false;
    ++shrinks_;
    space_.shrink_margin(settings_.space.margin * std::pow(ratio, 1.0 * shrinks_ / most_shrinks));
    to_goal_.reset();
    to_start_.reset();
    return true;
  }

  [[noreturn]] void give_up(Failure failure) const {
    constexpr std::array reasons{"every gap on the way is too narrow",
                                 "the vehicle has no room to turn onto one from where it stands",
                                 "there is no room to turn into the goal's heading",
                                 "the search met its limit, so a waypoint on the way might help",
                                 "the body touches an obstacle where it stands"};
    const Vec2 from = start_.point.position;
    const Vec2 to = target_.point.position;
    std::ostringstream text;
    text.precision(2);
    text << std::fixed << (settings_.costs.changes_gear() ? "no route" : "no forward route")
         << " from (" << from.x << ", " << from.y << ") to (" << to.x << ", " << to.y
         << ") was found that keeps field.least_margin, " << std::defaultfloat
         << settings_.least_margin << " m, beyond vehicle."
         << (settings_.space.body.is_disc() ? "clearance: " : "footprint: ")
         << reasons.at(static_cast<std::size_t>(failure));
    if (failure == Failure::no_way_in || failure == Failure::no_way_out)
      throw Unreachable(text.str());
    throw NoWayThrough(text.str());
  }

  DriveState start_;
  Target target_;
  FreeSpace space_;
  const DetourSettings& settings_;
  std::optional<Heuristic> to_goal_;
  std::optional<Heuristic> to_start_;
  std::array<PlanSettings, 3> steerings_;
  std::size_t level_ = 0;  ///< into `steerings_`
  double run_in_;          ///< m straight into the goal
  double least_run_in_;
  int shrinks_ = 0;  ///< of the margin
  /// Beyond their usual steps, for all searches together. It bounds the time of a refusal.
  int spare_steps_ = settings_.costs.changes_gear() ? 10'000 : 30'000;
  Manoeuvre found_;
};

}  // namespace

Manoeuvre avoid_obstacles(const DriveState& start, Manoeuvre open, const Target& target,
                          const DetourSettings& settings) {
  if (settings.space.obstacles == nullptr) return open;
  const FreeSpace space(settings.space, start.point, target.point);
  const double ample =
      0.99 * std::min({space.inflation_radius(), space.gap(start.point), space.gap(target.point)});
  if (space.cost(start.point, open, unlimited, ample) < unlimited) return open;
  return DetourPlanner(start, target, space, settings).plan();
}

}  // namespace vfnav::route
