#include "series_plan.hpp"

#include <algorithm>

#include "node_search.hpp"
#include "passage.hpp"
#include "shortcuts.hpp"

namespace vfnav::route {
namespace {

/// Each goal's `max_speed` on the way to it, and its `speed` where it is passed.
std::vector<SpeedLimit> speed_limits(const Leg& leg, const std::vector<double>& stations) {
  constexpr double passing_length = 1e-3;  // m
  std::vector<SpeedLimit> limits{{0, leg.goal.max_speed}};
  const auto add = [&](double station, double speed) {
    if (speed != limits.back().speed)
      limits.push_back({std::max(station, limits.back().station), speed});
  };
  for (std::size_t index = 0; index < stations.size(); ++index) {
    const Goal& passed = index == 0 ? leg.goal : leg.onward[index - 1];
    const double onward = leg.onward[index].max_speed;
    add(stations[index], std::min(passed.speed, onward));
    add(stations[index] + passing_length, onward);
  }
  return limits;
}

class SeriesPlanner {
 public:
  SeriesPlanner(const Leg& leg, const Outset& start, const SteeringRange& range,
                const DetourSettings& detour)
      : start_(start),
        range_(range),
        detour_(detour),
        space_(free_space(leg, detour)),
        line_(leg, 1 / range.usual.curvature, space()) {}

  SeriesPlan plan() {
    choose_effort();
    if (chain_.missed > 0 && line_.add_key_points()) choose_effort();
    // The way around an obstacle may not exist for one heading at a place, and exist for another.
    constexpr int most_attempts = 6;
    std::optional<Unreachable> first_failure;
    for (int attempt = 0; attempt < most_attempts && !chain_.links.empty(); ++attempt) {
      try {
        return assemble();
      } catch (const NoWayThrough&) {
        throw;
      } catch (const Unreachable& failure) {
        if (!first_failure) first_failure = failure;
        rule_out_failed_link();
        chain_ = search_nodes(line_, nodes_, range_, hard_, space());
      }
    }
    throw first_failure.value_or(
        Unreachable("no route can be planned through waypoints that are not finite"));
  }

 private:
  static std::optional<FreeSpace> free_space(const Leg& leg, const DetourSettings& detour) {
    if (detour.space.obstacles == nullptr) return std::nullopt;
    return FreeSpace(detour.space, {leg.start.pose.position, leg.start.forward},
                     {leg.goal.pose.position, unit_vector(leg.goal.pose.heading)});
  }
  const FreeSpace* space() const { return space_ ? &*space_ : nullptr; }

  /// Harder steering is used only if it saves a loop or a miss.
  void choose_effort() {
    hard_ = false;
    nodes_ = list_nodes(line_, start_.state.point, range_, false, space());
    chain_ = search_nodes(line_, nodes_, range_, false, space());
    if (chain_.missed == 0 && chain_.most_turning < 1.1 * loop_turning) return;
    std::vector<Node> nodes = list_nodes(line_, start_.state.point, range_, true, space());
    NodeChain chain = search_nodes(line_, nodes, range_, true, space());
    hard_ = chain.missed < chain_.missed ||
            (chain.missed == chain_.missed && chain.turning < chain_.turning - 0.75 * loop_turning);
    if (!hard_) return;
    nodes_ = std::move(nodes);
    chain_ = std::move(chain);
  }

  /// The links up to the end of the path.
  std::vector<Span> list_spans() const {
    const double radius = 1 / range_.usual.curvature;
    std::vector<Span> spans;
    for (const NodeChain::Link& link : chain_.links) {
      const bool last = link.to.next > line_.path_end;
      Span span{.from = {link.from.pose, Gear::forward},
                .steps = steps_of(link.way.pieces(), link.from.pose.curvature),
                .to = {link.to.pose},
                .final_straight = link.to.final_straight,
                .blocked = link.blocked,
                .link = static_cast<std::size_t>(&link - chain_.links.data())};
      if (spans.empty()) span.from = start_.state;
      drive_past(line_, link.from.pose, link.way, link.from.next, link.to.own_point(), radius,
                 &span.passes);
      if (link.blocked) std::ranges::fill(span.passes, unlimited);
      if (link.to.kind != Node::Kind::on_leg) {
        const Polyline::Point& point = line_.points[link.to.own_point()];
        span.to.stop = point.stop;
        span.to.run_up = point.stop ? 0 : radius / 2;
        if (last) span.to.tolerance = {point.allowed.position, point.allowed.heading};
        if (last && !point.tangent) span.to.tolerance.heading = pi;
        if (!last) span.passes.push_back(unlimited);
      }
      spans.push_back(std::move(span));
      if (last) break;
    }
    return spans;
  }

  SeriesPlan assemble() {
    std::vector<Span> spans = list_spans();
    if (detour_.costs.changes_gear()) spans = take_shortcuts(spans, range_, detour_.costs, space());
    SeriesPlan plan{start_.path, std::vector<double>(line_.passed, 0.0)};
    for (Span& span : spans) {
      const double begin = plan.path.length();
      if (span.blocked) span.steps = detour_for(span);
      plan.path.append(span.steps);
      for (const double pass : span.passes)
        plan.stations.push_back(std::min(begin + pass, plan.path.length()));
    }
    return plan;
  }

  Manoeuvre detour_for(const Span& span) {
    failed_ = chain_.links[span.link];
    DetourSettings settings = detour_;
    settings.space.usual.final_straight = span.final_straight;
    try {
      Manoeuvre steps = avoid_obstacles(span.from, span.steps, span.to, settings);
      const bool any_heading = span.to.tolerance.heading >= pi;
      while (any_heading && !steps.empty() && steps.back().gear == Gear::turn_in_place) {
        steps.pop_back();
      }
      return steps;
    } catch (const Unreachable&) {
      if (span.otherwise.empty()) throw;
      return span.otherwise;
    }
  }

  /// The place at its end gets another heading, or else the place at its beginning does.
  void rule_out_failed_link() {
    const bool by_its_end =
        !line_.points[failed_.to.own_point()].tangent || failed_.from.kind == Node::Kind::start;
    const Node& culprit = by_its_end ? failed_.to : failed_.from;
    for (Node& node : nodes_) {
      if (node.next == culprit.next && node.kind == Node::Kind::at_point &&
          dot(node.pose.tangent, culprit.pose.tangent) > 0.95) {
        node.penalty = unlimited;
      }
    }
  }

  const Outset& start_;
  const SteeringRange& range_;
  const DetourSettings& detour_;
  std::optional<FreeSpace> space_;
  Polyline line_;
  bool hard_ = false;
  std::vector<Node> nodes_;
  NodeChain chain_;
  NodeChain::Link failed_;
};

}  // namespace

SeriesPlan plan_series(const Leg& leg, const Outset& start, const SteeringRange& range,
                       const DetourSettings& detour) {
  SeriesPlan plan = SeriesPlanner(leg, start, range, detour).plan();
  plan.path.limit_speeds(speed_limits(leg, plan.stations));
  return plan;
}

}  // namespace vfnav::route
