#include "shortcuts.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

/// Takes the first `distance` m off `steps`, and gives them.
Manoeuvre take_front(Manoeuvre& steps, double distance) {
  Manoeuvre front;
  while (!steps.empty() && distance > 0) {
    const Step step = steps.front();
    const double share = distance / step.length;
    distance -= step.length;
    if (share < 1 - 1e-9) {
      front.push_back(part_of(step, 0, share));
      steps.front() = part_of(step, share, 1);
    } else {
      front.push_back(step);
      steps.erase(steps.begin());
    }
  }
  return front;
}

/// So that waypoints are passed only at the ends of spans. A span with no loop stays whole.
std::vector<Span> cut_at_passes(const std::vector<Span>& spans, double radius) {
  std::vector<Span> cut;
  for (Span span : spans) {
    const double chord = norm(span.to.point.position - span.from.point.position);
    const bool direct = !cut.empty() && length_of(span.steps) < chord + radius;
    for (double taken = 0; !direct && !span.passes.empty() && span.passes.front() < unlimited;) {
      Span front{.from = span.from, .steps = take_front(span.steps, span.passes.front() - taken)};
      taken = std::max(taken, span.passes.front());
      span.passes.erase(span.passes.begin());
      span.from = {end_of(front.from.point, front.steps), Gear::forward};
      front.to = {.point = span.from.point, .run_up = radius / 2};
      front.passes = {unlimited};
      cut.push_back(std::move(front));
    }
    cut.push_back(std::move(span));
  }
  return cut;
}

class ShortcutSearch {
 public:
  ShortcutSearch(const std::vector<Span>& forward, const SteeringRange& range,
                 const GearCosts& costs, const FreeSpace* space)
      : radius_(1 / range.usual.curvature),
        spans_(cut_at_passes(forward, radius_)),
        range_(range),
        costs_(costs),
        space_(space) {}

  /// By dynamic programming over the ends of the spans.
  std::vector<Span> run() {
    constexpr std::size_t most_replaced = 6;
    struct Reached {
      double saved = 0;  ///< m
      std::size_t from = 0;
      Span span{};
    };
    std::vector<Reached> best(1);
    for (std::size_t end = 1; end <= spans_.size(); ++end) {
      Reached reached{best.back().saved, end - 1, spans_[end - 1]};
      for (std::size_t first = end; first-- > 0 && end - first <= most_replaced;) {
        const std::vector<double>& passes = spans_[first].passes;
        if (!passes.empty() && (first + 1 < end || passes.front() < unlimited)) break;
        if (spans_[first].blocked || spans_[end - 1].blocked) break;
        Span span = spans_[end - 1];
        const double saved = best[first].saved + replace(span, first, end);
        if (saved > reached.saved) reached = {saved, first, std::move(span)};
      }
      best.push_back(std::move(reached));
    }
    std::vector<Span> chosen;
    for (std::size_t end = spans_.size(); end > 0; end = best[end].from) {
      chosen.push_back(std::move(best[end].span));
      if (Span& span = chosen.back(); span.blocked) span.steps = manoeuvre(span).steps;
    }
    std::ranges::reverse(chosen);
    return chosen;
  }

 private:
  OpenPlan manoeuvre(const Span& span) const {
    SteeringRange range = range_;
    if (!span.to.stop) range.usual.final_straight = range.hardest.final_straight = 0;
    return plan_on_open_ground(span.from, span.to, range, costs_);
  }

  /// Makes `span` a manoeuvre in place of those from `first` up to `end`. Gives the metres saved,
  /// less what it is worth to keep moving and to keep to the legs.
  double replace(Span& span, std::size_t first, std::size_t end) const {
    span.from = spans_[first].from;
    double worth = (span.from.gear ? 2 : 0.1) * radius_;
    if (!costs_.turns_in_place()) worth += radius_ * static_cast<double>(end - first - 1) / 4;
    double forward = costs_.at_ends(span.from, spans_[first].steps, {});
    for (std::size_t index = first; index < end; ++index) forward += length_of(spans_[index].steps);
    const double chord = norm(span.to.point.position - span.from.point.position);
    if (forward - worth <= chord) return -unlimited;

    OpenPlan plan = manoeuvre(span);
    const double saved = forward - worth - plan.cost;
    if (saved <= 0) return -unlimited;
    if (space_ != nullptr && space_->cost(span.from.point, plan.steps) == unlimited) {
      // A search may still find a manoeuvre, which is worth its time only in place of a loop.
      if (saved < 2 * radius_) return -unlimited;
      span.blocked = true;
      for (std::size_t index = first; index < end; ++index)
        append(span.otherwise, spans_[index].steps);
    }
    span.steps = std::move(plan.steps);
    return saved;
  }

  double radius_;
  std::vector<Span> spans_;
  const SteeringRange& range_;
  const GearCosts& costs_;
  const FreeSpace* space_;
};

}  // namespace

std::vector<Span> take_shortcuts(const std::vector<Span>& forward, const SteeringRange& range,
                                 const GearCosts& costs, const FreeSpace* space) {
  return ShortcutSearch(forward, range, costs, space).run();
}

}  // namespace vfnav::route
