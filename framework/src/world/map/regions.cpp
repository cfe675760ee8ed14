#include "map/regions.hpp"

#include "map/obstacle_map.hpp"

namespace vfnav::map {
namespace {

constexpr std::uint32_t east = 1;
constexpr std::uint32_t north = 2;
constexpr std::size_t most_squares = 6'000'000;  // beyond it, the tree stays coarser

Vec2 child_centre(Vec2 centre, double half_side, std::uint32_t child) {
  return centre + half_side / 2 *
                      Vec2{(child & east) != 0 ? 1.0 : -1.0,  //
                           (child & north) != 0 ? 1.0 : -1.0};
}

}  // namespace

Regions::Regions(const ObstacleMap& obstacles, double radius) {
  const Box box = obstacles.bounds();
  centre_ = (box.low + box.high) / 2;
  half_side_ = std::max(box.high.x - centre_.x, box.high.y - centre_.y) + 2 * radius;
  divide(obstacles, radius);
  for (const Square& square : squares_) {
    const std::uint32_t first = square.children;
    if (first == 0) continue;
    join(first, first + east, east);
    join(first + north, first + north + east, east);
    join(first, first + north, north);
    join(first + east, first + east + north, north);
  }
  for (std::uint32_t index = 0; index < squares_.size(); ++index) {
    squares_[index].region = root(index);
  }
}

void Regions::divide(const ObstacleMap& obstacles, double radius) {
  std::vector<Vec2> level{centre_};
  for (double half_side = half_side_; !level.empty(); half_side /= 2) {
    const double reach = std::numbers::sqrt2 * half_side;
    const std::size_t next_level = squares_.size() + level.size();
    const bool finest = reach < radius / 20 || next_level + 4 * level.size() > most_squares;
    std::vector<Vec2> finer;
    for (const Vec2 centre : level) {
      Square square{.region = static_cast<std::uint32_t>(squares_.size()),
                    .closed = obstacles.nearer_than(centre, radius - reach)};
      if (!square.closed && !finest && obstacles.distance(centre) < radius + reach) {
        square.children = static_cast<std::uint32_t>(next_level + finer.size());
        for (std::uint32_t child = 0; child < 4; ++child) {
          finer.push_back(child_centre(centre, half_side, child));
        }
      }
      squares_.push_back(square);
    }
    level = std::move(finer);
  }
}

/// Joins the open leaves along the side that `low` shares with `high`, its neighbour along `axis`.
void Regions::join(std::uint32_t low, std::uint32_t high, std::uint32_t axis) {
  if (squares_[low].closed || squares_[high].closed) return;
  const std::uint32_t in_low = squares_[low].children;
  const std::uint32_t in_high = squares_[high].children;
  if (in_low == 0 && in_high == 0) {
    const std::uint32_t a = root(low);
    const std::uint32_t b = root(high);
    squares_[std::max(a, b)].region = std::min(a, b);
    return;
  }
  for (const std::uint32_t half : {0U, east + north - axis}) {
    join(in_low == 0 ? low : in_low + half + axis, in_high == 0 ? high : in_high + half, axis);
  }
}

std::uint32_t Regions::root(std::uint32_t index) {
  while (squares_[index].region != index) {
    index = squares_[index].region = squares_[squares_[index].region].region;
  }
  return index;
}

/// A position beyond the tree falls to the nearest square at its edge.
std::uint32_t Regions::region_at(Vec2 position) const {
  const Square* square = squares_.data();
  Vec2 centre = centre_;
  for (double half_side = half_side_; square->children != 0; half_side /= 2) {
    const std::uint32_t child =
        (position.x >= centre.x ? east : 0) + (position.y >= centre.y ? north : 0);
    square = &squares_[square->children + child];
    centre = child_centre(centre, half_side, child);
  }
  return square->region;
}

}  // namespace vfnav::map
