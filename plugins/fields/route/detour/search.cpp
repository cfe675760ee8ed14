#include "search.hpp"

#include <algorithm>
#include <utility>

namespace vfnav::route {
namespace {

constexpr int steps_per_region = 4;

bool is_shut_in(const Tree& tree, const Tree& other) {
  constexpr std::size_t few_regions = 12;
  return tree.region_count() <= few_regions && other.region_count() > 4 * few_regions;
}

Tree::Settings retracing(Tree::Settings settings) {
  settings.costs = settings.costs.opposite();
  settings.backing = opposite(settings.backing);
  return settings;
}

}  // namespace

Search::Search(const FreeSpace& space, const Ends& ends, const Tree::Settings& settings,
               const PlanSettings& steering)
    : space_(space),
      endings_(ends.endings),
      settings_(settings),
      steering_(steering),
      gaps_before_(space.gaps_measured()),
      forward_(space, *ends.to_goal, settings),
      backward_(space, *ends.to_start, retracing(settings)),
      gates_(find_gates(space, *ends.to_goal, space.settings().body.core_at(ends.start.point))),
      gate_costs_(gates_.size(), unlimited) {
  forward_.add_root(ends.start, 0);
  for (const Ending& ending : endings_) {
    backward_.add_root(opposite(ending.entry), ending.penalty +
                                                   space.cost(ending.entry.point, ending.straight) +
                                                   settings.costs.extra(ending.straight));
  }
}

double Search::work() const {
  const double per_gap = space_.settings().body.is_disc() ? 1 : 2.5;
  const double per_link = settings_.costs.has_cusps() ? 250 : 20;
  return work_per_step * steps_ + per_link * links_tried_ +
         per_gap * static_cast<double>(space_.gaps_measured() - gaps_before_);
}

Search::Verdict Search::run(int usual_steps, double most_work) {
  const auto found = [&] { return best_.cost < unlimited; };
  for (; !found(); ++steps_) {
    const auto regions =
        static_cast<int>(std::min(forward_.region_count(), backward_.region_count()));
    if (steps_ >= usual_steps + steps_per_region * regions || work() > most_work)
      return Verdict::too_long;
    // While one tree is still shut in, as in a parking space, the other has nothing to meet.
    Tree& first = is_shut_in(forward_, backward_) ? forward_ : backward_;
    Tree& second = is_shut_in(backward_, forward_) ? backward_ : forward_;
    if (&first == &second) ++usual_steps;
    for (Tree* tree : {&first, &second}) {
      if (!grow(*tree) && !found())
        return tree == &forward_ ? Verdict::no_way_out : Verdict::no_way_in;
    }
  }
  improve();
  return Verdict::found;
}

/// A way that backs blindly is a last resort, so the search for a better one goes on for longer.
void Search::improve() {
  constexpr int most_rounds = 12;
  for (int round = 0; round < most_rounds && (round == 0 || backs_blindly()); ++round) {
    const int last = steps_ + space_.effort().steps_after_a_find;
    while (steps_ < last && grow(backward_) && grow(forward_)) ++steps_;
  }
}

bool Search::backs_blindly() const {
  return std::ranges::any_of(
      chain(), [&](const Edge& edge) { return space_.backs_blindly(edge.from, edge.steps); });
}

bool Search::grow(Tree& tree) {
  const Effort& effort = space_.effort();
  const bool explores = best_.cost == unlimited && steps_ > effort.steps_before_exploring &&
                        steps_ % (effort.exploring_steps + 1) > 0;
  std::optional<Tree::Index> index = explores ? tree.expand_least_explored() : std::nullopt;
  if (!index) index = tree.expand_cheapest(best_.cost);
  const bool seldom = is_shut_in(tree, &tree == &forward_ ? backward_ : forward_);
  if (index && (!seldom || steps_ % 8 == 0)) try_to_meet(tree, *index);
  if (index && &tree == &forward_) try_gates(*index);
  return index.has_value();
}

/// From a node that lies before a gate, and has a fairly direct way to it.
void Search::try_gates(Tree::Index index) {
  const double radius = space_.settings().body.scale(1 / settings_.steering.curvature);
  for (std::size_t number = 0; number < gates_.size(); ++number) {
    const DriveState entry{gates_[number].entry, Gear::forward};
    const DriveState own = forward_[index].state;
    const double cost = forward_[index].cost;
    const Vec2 between = entry.point.position - own.point.position;
    const double distance = norm(between);
    const double most = std::min(3 * distance + radius, gate_costs_[number] - cost - radius / 2);
    if (dot(between, entry.point.tangent) <= 0 || distance > 6 * radius || distance >= most)
      continue;
    ++links_tried_;
    const GearCosts costs = keeping_gear(settings_.costs, own, entry);
    Link found = link(own, entry, space_, steering_, costs, most);
    if (found.cost == unlimited) continue;
    gate_costs_[number] = cost + found.cost;
    found.edge.steps.push_back(gates_[number].run);
    forward_.graft(index, found.edge.steps);
  }
}

/// With a node of the other tree a little way ahead, and with its root. A link costs as much time
/// as several moves, so the root is tried mostly while it is in sight.
void Search::try_to_meet(const Tree& tree, Tree::Index index) {
  const bool is_forward = &tree == &forward_;
  const Tree& other = is_forward ? backward_ : forward_;
  const auto try_with = [&](Tree::Index theirs, double longest) {
    is_forward ? try_link(index, theirs, longest) : try_link(theirs, index, longest);
  };
  const DriveState& own = tree[index].state;

  const double reach = 2 / settings_.steering.curvature;
  const bool drives = own.gear && own.gear != Gear::turn_in_place;
  const double ahead = drives ? sign_of(*own.gear) * reach : 0;
  if (const auto near = other.cheapest_near(
          {own.point.position + ahead * own.point.tangent, own.point.tangent})) {
    try_with(*near, 4 * reach);
  }

  const auto root = static_cast<Tree::Index>(is_forward ? steps_ % std::ssize(endings_) : 0);
  const double distance = norm(other[root].state.point.position - own.point.position);
  const bool in_sight = tree.cost_to_go(own.point) < 1.2 * distance + 4 * settings_.stride;
  if (steps_ % (in_sight ? 1 + steps_ / 500 : 16) == 0) try_with(root, unlimited);
}

void Search::try_link(Tree::Index from, Tree::Index to, double longest) {
  ++links_tried_;
  const double both = forward_[from].cost + backward_[to].cost;
  const DriveState& begin = forward_[from].state;
  const DriveState end = opposite(backward_[to].state);
  const bool is_quick = steps_ < space_.effort().steps_with_quick_links;
  const GearCosts costs = is_quick ? keeping_gear(settings_.costs, begin, end) : settings_.costs;
  Link found = link(begin, end, space_, steering_, costs, std::min(longest, best_.cost - both));
  if (found.cost < unlimited) best_ = {from, to, std::move(found.edge), both + found.cost};
}

Chain Search::chain() const {
  Chain edges = forward_.chain_to(best_.from);
  if (!best_.edge.steps.empty()) edges.push_back(best_.edge);
  PathPoint from = backward_[best_.to].state.point;
  for (Chain back = backward_.chain_to(best_.to); !back.empty(); back.pop_back()) {
    Edge& edge = back.back();
    edges.push_back({std::exchange(from, edge.from), retraced(std::move(edge.steps)), edge.cost});
  }
  return edges;
}

}  // namespace vfnav::route
