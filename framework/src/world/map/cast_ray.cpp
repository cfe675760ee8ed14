// DistanceField::cast_ray.
#include <algorithm>

#include "map/distance_field.hpp"
#include "motion/frames.hpp"
#include "vfnav/motion.hpp"

namespace vfnav::map {

/// It leaps through open space by the distance field. Near a wall it goes from each cell to the
/// next, as in Amanatides and Woo, "A fast voxel traversal algorithm for ray tracing", 1987.
double DistanceField::cast_ray(Vec2 origin, Vec2 direction, double limit) const {
  constexpr double diagonal = 1.43;          // cells: a cell's diagonal, with room for rounding
  constexpr std::uint32_t worth_a_leap = 9;  // cells²
  const Vec2 from = to_cells(origin);
  if (!inside(from)) return 0;
  const Vec2 along = motion::in_frame(axis_, direction);
  const double end = limit / map_.resolution;
  const auto width = static_cast<std::ptrdiff_t>(map_.width);
  const auto height = static_cast<std::ptrdiff_t>(map_.height);
  const Vec2 per_cell{1 / along.x, 1 / along.y};
  const auto leaves = [](std::ptrdiff_t cell, double start, double rate) {
    return std::isinf(rate) ? unlimited
                            : (static_cast<double>(rate > 0 ? cell + 1 : cell) - start) * rate;
  };

  auto column = static_cast<std::ptrdiff_t>(from.x);
  auto row = static_cast<std::ptrdiff_t>(from.y);
  for (double travelled = 0; travelled < end;) {
    if (column < 0 || column >= width || row < 0 || row >= height)
      return travelled * map_.resolution;
    const std::uint32_t squared = squared_[row * (width + 1) + column];
    if (squared >= worth_a_leap) {
      travelled += std::sqrt(static_cast<float>(squared)) - diagonal;
      column = static_cast<std::ptrdiff_t>(from.x + travelled * along.x);
      row = static_cast<std::ptrdiff_t>(from.y + travelled * along.y);
      continue;
    }
    if (squared == 0 && blocked(column, row)) return travelled * map_.resolution;
    const double sideways = leaves(column, from.x, per_cell.x);
    const double upright = leaves(row, from.y, per_cell.y);
    travelled = std::min(sideways, upright);
    if (sideways < upright) {
      column += along.x > 0 ? 1 : -1;
    } else {
      row += along.y > 0 ? 1 : -1;
    }
  }
  return limit;
}

}  // namespace vfnav::map
