#include "detour.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include "search.hpp"
#include "smoothing.hpp"

namespace vfnav::route {
namespace {

constexpr double work_of_all_searches = 5e6;  // it bounds the time of a refusal
constexpr int steps_of_a_search = 1500;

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
    while (const std::optional<Failure> failure = search(patience())) {
      if (!concede(*failure)) give_up(*failure);
    }
    Manoeuvre best = found_;
    if (settings_.narrows_to_save_detour) save_detour(best);
    // With a little more steering or room, a wriggle may become a manoeuvre of one or two cusps.
    for (int round = 0; round < 2 && count_cusps(best) > 2; ++round) {
      const bool tightens = std::exchange(level_, steerings_.size() - 1) + 1 < steerings_.size();
      if (!shrink_margin() && !tightens) break;
      const bool found = !search(unlimited);
      if (found && plain_cost(found_) + settings_.costs.cusp / 2 < plain_cost(best)) best = found_;
    }
    return best;
  }

 private:
  enum class Failure { too_narrow, no_way_out, no_way_in, too_long, touching };

  double plain_cost(const Manoeuvre& steps) const {
    return settings_.costs.total(start_, steps, {});
  }

  /// The share of the cost of `way` under which another is worth a smaller margin. A way that has
  /// not been seen is likely to turn out longer than it seems.
  double saving_over(const Manoeuvre& way) const {
    double unseen = 0;  // m
    PathPoint point = start_.point;
    for (const Step& step : way) {
      const PathPoint middle = end_of(point, part_of(step, 0, 0.5));
      if (settings_.space.obstacles->covers_unseen(pose_of(middle))) unseen += step.length;
      point = end_of(point, step);
    }
    return unseen > 0 ? std::lerp(0.8, 0.95, unseen / length_of(way)) : 0.8;
  }

  void save_detour(Manoeuvre& best) {
    const double saving = saving_over(best);
    while (may_save_detour(best, saving)) {
      const bool found = !search(effort().work_to_save_detour);
      if (found && plain_cost(found_) < saving * plain_cost(best)) best = found_;
    }
    if (std::exchange(most_cost_, unlimited) < unlimited) forget_heuristics();
  }

  /// Shrinks the margin, if there is a way through narrower gaps that might be much shorter.
  bool may_save_detour(const Manoeuvre& way, double saving) {
    const Vec2 from = settings_.space.body.core_at(start_.point);
    const Vec2 to = settings_.space.body.core_at(target_.point);
    const double most = saving * plain_cost(way);
    // The heuristic counts nearness too, which adds up to about a fifth. It knows nothing of the
    // room that turning round takes.
    const double turning = (settings_.costs.changes_gear() ? 1 : 2) * pi / steerings_[0].curvature;
    const double with_nearness = space_.cost(start_.point, way) + settings_.costs.extra(way);
    const double most_with_nearness = std::min(1.2 * most, saving * (with_nearness - turning));
    if (norm(to - from) >= std::min(most, most_with_nearness)) return false;
    most_cost_ = 1.3 * most + turning;  // a way is also dearer before it is smoothed
    while (shrink_margin()) {
      if (to_goal_.emplace(space_, to, from, most_cost_).cost_from(from) < most_with_nearness)
        return true;
    }
    return false;
  }

  int count_cusps(const Manoeuvre& steps) const {
    return settings_.costs.turns_in_place() ? 0 : count_stops(steps);
  }
  bool is_last_search() const { return level_ + 1 == steerings_.size() && !can_shrink_margin(); }
  bool can_shrink_margin() const {
    return shrinks_ < effort().margin_steps && settings_.least_margin < settings_.space.margin;
  }
  const Effort& effort() const { return space_.effort(); }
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

  /// A turning radius that is tiny beside the body or the way would make for far too many moves. So
  /// the moves of the first search turn more gently, as do all of a vehicle that can turn in place.
  Tree::Settings moves_for(double distance) const {
    constexpr double most_radii = 150;  // along the way
    PlanSettings steering = steerings_.at(level_);
    double radius = 1 / steering.curvature;
    if (level_ == 0) radius = std::max(radius, distance / most_radii);
    if (level_ == 0 || settings_.costs.turns_in_place())
      radius = settings_.space.body.scale(radius);
    steering.curvature = std::min(steering.curvature, 1 / radius);
    const double stride = std::array{0.35, 0.25, 0.18}.at(level_) * radius;
    return {steering, settings_.costs, stride, std::min(stride / 4, 2 * margin()), most_cost_};
  }

  double patience() const {
    if (!can_shrink_margin()) return unlimited;
    return effort().work_at_full_margin;
  }

  /// Leaves the way in `found_`. `spare_work` is what it may do beyond following the heuristic.
  std::optional<Failure> search(double spare_work) {
    const std::vector<Ending> endings = free_endings();
    if (endings.empty()) return Failure::no_way_in;
    const Vec2 from = settings_.space.body.core_at(start_.point);
    const Vec2 to = settings_.space.body.core_at(target_.point);
    if (!to_goal_) to_goal_.emplace(space_, to, from);
    const double distance = to_goal_->cost_from(from);
    if (distance == unlimited) return Failure::too_narrow;
    if (!to_start_) to_start_ = to_goal_->reversed();

    const Tree::Settings moves = moves_for(distance);
    Search search(space_, {start_, endings, &*to_goal_, &*to_start_}, moves, steerings_.at(level_));
    // Steps that follow the heuristic are needed however easy the way is.
    const double along = std::min(4 * distance / moves.stride, 1e5);
    if (!std::exchange(searched_, true)) work_left_ += along * Search::work_per_step;
    const double most_work = std::min(spare_work + along * Search::work_per_step / 2,
                                      is_last_search() ? work_left_ : work_left_ / 3);
    const Search::Verdict verdict =
        search.run(steps_of_a_search + static_cast<int>(along), most_work);
    work_left_ -= search.work();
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
    const bool gave_up_early = failure == Failure::too_long && patience() < unlimited;
    if (failure == Failure::too_narrow || gave_up_early) return shrink_margin();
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
    space_.shrink_margin(settings_.space.margin *
                         std::pow(ratio, 1.0 * shrinks_ / effort().margin_steps));
    forget_heuristics();
    return true;
  }

  void forget_heuristics() {
    to_goal_.reset();
    to_start_.reset();
  }

  [[noreturn]] void give_up(Failure failure) const {
    constexpr std::array reasons{
        "every possible path has a gap that is too narrow",
        "the vehicle has no room to turn from its current pose onto a path",
        "there is no room to turn into the goal's heading, or an obstacle stands at the goal",
        "the search reached its limit; check that the vehicle has room to turn, or add a waypoint",
        "the body touches an obstacle at its current pose"};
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
  bool searched_ = false;
  double work_left_ = work_of_all_searches;
  double most_cost_ = unlimited;  ///< of a way that is of any use
  Manoeuvre found_;
};

}  // namespace

Manoeuvre avoid_obstacles(const DriveState& start, Manoeuvre open, const Target& target,
                          const DetourSettings& settings) {
  if (settings.space.obstacles == nullptr) return open;
  const FreeSpace space(settings.space, start.point, target.point);
  const double ample =
      0.99 * std::min({space.inflation_radius(), space.gap(start.point), space.gap(target.point)});
  if (space.cost(start.point, open, unlimited, ample) < unlimited &&
      !space.backs_blindly(start.point, open))
    return open;
  return DetourPlanner(start, target, space, settings).plan();
}

}  // namespace vfnav::route
