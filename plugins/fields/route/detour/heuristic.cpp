#include "heuristic.hpp"

#include <algorithm>

namespace vfnav::route {

Heuristic::Heuristic(const FreeSpace& space, Vec2 target, Vec2 other_end) : space_(&space) {
  constexpr double most_cells = 1e6;
  const FreeSpace::Settings& settings = space.settings();
  const double keep = settings.clearance + settings.margin;
  const double border = keep + 4 / settings.usual.curvature + settings.usual.final_straight +
                        2 * settings.usual.curvature / settings.usual.sharpness;
  const Box box = settings.obstacles->bounds().with(target).with(other_end);
  const Vec2 size = box.high - box.low + 2 * Vec2{border, border};
  side_ = std::max(keep / 3, std::sqrt(size.x * size.y / most_cells));
  corner_ = box.low - Vec2{border + side_, border + side_};
  columns_ = static_cast<std::uint32_t>(size.x / side_) + 3;
  rows_ = static_cast<std::uint32_t>(size.y / side_) + 3;
  cells_.resize(std::size_t{columns_} * rows_);
  cells_[index_of(target)].cost = 0;
  frontier_.emplace(0, index_of(target));
}

double Heuristic::cost_from(Vec2 position) {
  const std::uint32_t index = index_of(position);
  if (std::isinf(per_metre(index))) return unlimited;
  while (!frontier_.empty() && frontier_.top().first < cells_[index].cost) settle_next();
  return cells_[index].cost;
}

std::uint32_t Heuristic::index_of(Vec2 position) const {
  const Vec2 cell = (position - corner_) / side_;
  if (!(cell.x >= 0 && cell.x < columns_ && cell.y >= 0 && cell.y < rows_)) return 0;
  return static_cast<std::uint32_t>(cell.y) * columns_ + static_cast<std::uint32_t>(cell.x);
}

/// A cell is blocked only if all of it is, so that the heuristic closes no way that exists.
float Heuristic::per_metre(std::uint32_t index) {
  float& known = cells_[index].per_metre;
  if (known > 0) return known;
  const std::uint32_t column = index % columns_;
  const std::uint32_t row = index / columns_;
  const Vec2 centre = corner_ + side_ * Vec2{column + 0.5, row + 0.5};
  const double gap = space_->gap(centre);
  const double best_gap = gap + side_ / std::numbers::sqrt2;
  const bool on_border = column == 0 || row == 0 || column + 1 == columns_ || row + 1 == rows_;
  const bool blocked = on_border || best_gap < space_->margin_at(centre);
  known = static_cast<float>(blocked ? unlimited : space_->cost_per_metre((gap + best_gap) / 2));
  return known;
}

void Heuristic::settle_next() {
  const auto [cost, index] = frontier_.top();
  frontier_.pop();
  if (cost > cells_[index].cost) return;
  const auto straight = static_cast<float>(side_);
  for (const std::uint32_t middle : {index - columns_, index, index + columns_}) {
    for (const std::uint32_t next : {middle - 1, middle, middle + 1}) {
      const bool diagonal = middle != index && next != middle;
      const float length = diagonal ? std::numbers::sqrt2_v<float> * straight : straight;
      const float through = cost + length * per_metre(next);
      if (through >= cells_[next].cost) continue;
      cells_[next].cost = through;
      frontier_.emplace(through, next);
    }
  }
}

}  // namespace vfnav::route
