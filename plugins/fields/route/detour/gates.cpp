#include "gates.hpp"

#include <algorithm>

namespace vfnav::route {
namespace {

/// The line that the body's core would follow.
struct Axis {
  Vec2 middle{};
  Vec2 direction{};
  double half_length = 0;  ///< m
};

/// m: the least gap of the core along `axis`. It gives up once that is under `floor`.
double least_gap(const FreeSpace& space, const Axis& axis, double floor) {
  constexpr int places = 12;  // to each side
  double least = unlimited;
  for (int place = 0; place <= 2 * places && least > floor; ++place) {
    const int outward = place % 2 == 0 ? place / 2 : -(place + 1) / 2;
    least = std::min(
        least, space.core_gap(axis.middle + axis.half_length * outward / places * axis.direction));
  }
  return least;
}

/// Shifts and turns `axis` while its least gap grows, in steps that begin at `step` m.
Axis centred(const FreeSpace& space, Axis axis, double step) {
  constexpr int most_rounds = 24;
  constexpr std::array<Vec2, 8> moves{
      {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}};
  double best = least_gap(space, axis, -unlimited);
  for (int round = 0; round < most_rounds && step > space.settings().margin / 16; ++round) {
    const Axis from = axis;
    const double before = best;
    const Vec2 aside = step * left_of(from.direction);
    for (const auto [shift, turn] : moves) {
      const Vec2 toward = from.half_length / 2 * from.direction + turn * aside;
      const Axis moved{from.middle + shift * aside, toward / norm(toward), from.half_length};
      if (const double gap = least_gap(space, moved, best); gap > best) {
        best = gap;
        axis = moved;
      }
    }
    if (best == before) step /= 2;
  }
  return axis;
}

/// The run is long enough for the whole body to be clear at both ends, if there is room for that.
std::optional<Gate> gate_along(const FreeSpace& space, const Axis& narrow, double step) {
  const Body& body = space.settings().body;
  for (const double beyond : {body.radius(), body.radius() / 3}) {
    const Axis axis =
        centred(space, {narrow.middle, narrow.direction, narrow.half_length + beyond}, step);
    const Vec2 core = axis.middle - axis.half_length * axis.direction;
    const Gate gate{{core - body.core_at({{}, axis.direction}), axis.direction},
                    {Gear::forward, 2 * axis.half_length}};
    if (space.gap(gate.entry) >= space.settings().margin &&
        space.cost(gate.entry, {&gate.run, 1}) < unlimited)
      return gate;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Gate> find_gates(const FreeSpace& space, Heuristic& heuristic, Vec2 from) {
  constexpr std::size_t most_places = 8;
  const std::vector<Vec2> way = heuristic.way_from(from);
  const double side = heuristic.cell_side();
  const auto direction_at = [&](std::size_t first, std::size_t last) {
    const Vec2 along = way[last + 2] - way[first - 2];
    return along / norm(along);
  };
  // On both sides, so that no place beside the cell is any wider.
  const auto is_narrow = [&](std::size_t index) {
    const Vec2 aside = side * left_of(direction_at(index, index));
    return std::ranges::all_of(std::array{0.0, 0.5, -0.5, 1.0, -1.0}, [&](double share) {
      return space.core_gap(way[index] + share * aside) < space.inflation_radius() / 2;
    });
  };
  std::vector<Gate> gates;
  for (std::size_t first = 2, places = 0; first + 2 < way.size() && places < most_places; ++first) {
    if (!is_narrow(first)) continue;
    std::size_t last = first;
    while (last + 3 < way.size() && is_narrow(last + 1)) ++last;
    const Axis narrow{(way[first] + way[last]) / 2, direction_at(first, last),
                      norm(way[last] - way[first]) / 2};
    if (const std::optional<Gate> gate = gate_along(space, narrow, side / 2))
      gates.push_back(*gate);
    first = last;
    ++places;
  }
  return gates;
}

}  // namespace vfnav::route
