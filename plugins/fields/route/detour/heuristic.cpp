#include "heuristic.hpp"

#include <algorithm>

namespace vfnav::route {

Heuristic::Heuristic(const FreeSpace& space, Vec2 target, Vec2 other_end, double most_cost)
    : space_(&space), target_(target), other_end_(other_end), most_cost_(most_cost) {
  constexpr double many_cells = 2e4;
  constexpr double most_cells = 1e6;
  const FreeSpace::Settings& settings = space.settings();
  const double keep = settings.body.core_radius() + settings.margin;
  const double border = settings.body.radius() + settings.margin + 4 / settings.usual.curvature +
                        settings.usual.final_straight +
                        2 * settings.usual.curvature / settings.usual.sharpness;
  const Box box = settings.obstacles->bounds().with(target).with(other_end);
  const Vec2 size = box.high - box.low + 2 * Vec2{border, border};
  const auto side_for = [&](double cells) { return std::sqrt(size.x * size.y / cells); };
  side_ = std::max(std::clamp(side_for(many_cells), keep / 2, settings.effort.cell_share * keep),
                   side_for(most_cells));
  corner_ = box.low - Vec2{border + side_, border + side_};
  columns_ = static_cast<std::uint32_t>(size.x / side_) + 3;
  rows_ = static_cast<std::uint32_t>(size.y / side_) + 3;
  cells_.resize(std::size_t{columns_} * rows_);
  start_at_target();
}

Heuristic Heuristic::reversed() const {
  Heuristic other = *this;
  for (Cell& cell : other.cells_) cell.cost = Cell().cost;
  std::swap(other.target_, other.other_end_);
  other.start_at_target();
  return other;
}

void Heuristic::start_at_target() {
  cells_[index_of(target_)].cost = 0;
  buckets_ = {{{index_of(target_)}}};
  waiting_ = 1;
  settled_below_ = 0;
}

double Heuristic::cost_from(Vec2 position) {
  const std::uint32_t index = index_of(position);
  if (std::isinf(per_metre(index))) return unlimited;
  while (waiting_ > 0 && static_cast<float>(settled_below_) < cells_[index].cost) {
    settle_next_bucket();
  }
  return side_ * cells_[index].cost;
}

std::vector<Vec2> Heuristic::way_from(Vec2 position) {
  if (cost_from(position) == unlimited) return {};
  std::vector<Vec2> way;
  for (std::uint32_t index = index_of(position); cells_[index].cost > 0;) {
    way.push_back(centre_of(index));
    const Cell& cell = cells_[index];
    const std::array<std::uint32_t, 8> neighbours{index - 1,
                                                  index + 1,
                                                  index - columns_,
                                                  index + columns_,
                                                  index - columns_ - 1,
                                                  index - columns_ + 1,
                                                  index + columns_ - 1,
                                                  index + columns_ + 1};
    const auto cost_through = [&](std::uint32_t next) {
      if (cells_[next].cost >= cell.cost) return unlimited;
      return cells_[next].cost + cell.per_metre * norm(centre_of(next) - way.back()) / side_;
    };
    index = std::ranges::min(neighbours, {}, cost_through);
  }
  return way;
}

std::uint32_t Heuristic::index_of(Vec2 position) const {
  const Vec2 cell = (position - corner_) / side_;
  if (!(cell.x >= 0 && cell.x < columns_ && cell.y >= 0 && cell.y < rows_)) return 0;
  return static_cast<std::uint32_t>(cell.y) * columns_ + static_cast<std::uint32_t>(cell.x);
}

Vec2 Heuristic::centre_of(std::uint32_t index) const {
  const std::uint32_t row = index / columns_;
  return corner_ + side_ * Vec2{index % columns_ + 0.5, row + 0.5};
}

/// `cost` is that of the cell at `index`.
bool Heuristic::is_too_far(std::uint32_t index, float cost) const {
  return most_cost_ < unlimited && side_ * cost + norm(centre_of(index) - other_end_) > most_cost_;
}

/// Whether any point of a square might have a gap of `margin`. `gap` is that of its centre. A
/// passage that only seems open costs the search far more time than a closer look costs here.
bool Heuristic::may_have_room(Vec2 centre, double side, double gap, double margin,
                              int halvings) const {
  if (gap + side / std::numbers::sqrt2 < margin) return false;
  if (gap >= margin || halvings == 0) return true;
  constexpr std::array<Vec2, 4> quarters{{{-1, -1}, {1, 1}, {-1, 1}, {1, -1}}};
  return std::ranges::any_of(quarters, [&](Vec2 toward) {
    const Vec2 part = centre + side / 4 * toward;
    return may_have_room(part, side / 2, space_->core_gap(part), margin, halvings - 1);
  });
}

/// A cell is blocked only if all of it is, so that the heuristic closes no way that exists.
float Heuristic::per_metre(std::uint32_t index) {
  float& known = cells_[index].per_metre;
  if (known > 0) return known;
  const std::uint32_t column = index % columns_;
  const std::uint32_t row = index / columns_;
  const Vec2 centre = centre_of(index);
  const double gap = space_->core_gap(centre);
  const double best_gap = gap + side_ / std::numbers::sqrt2;
  const bool on_border = column == 0 || row == 0 || column + 1 == columns_ || row + 1 == rows_;
  const double margin = space_->margin_at(centre, space_->settings().body.radius());
  const bool blocked =
      on_border || !may_have_room(centre, side_, gap, margin, space_->effort().cell_halvings);
  known = static_cast<float>(blocked ? unlimited : space_->cost_per_metre((gap + best_gap) / 2));

  // Asking for a gap takes most of the time, and a wide one answers for the cells around it too.
  const double reach = (gap - space_->inflation_radius()) / (std::numbers::sqrt2 * side_);
  const std::uint32_t around =
      on_border ? 0
                : std::min({static_cast<std::uint32_t>(std::clamp(reach, 0.0, 8.0)), column - 1,
                            row - 1, columns_ - 2 - column, rows_ - 2 - row});
  for (std::uint32_t other = row - around; around > 0 && other <= row + around; ++other) {
    const std::size_t first = std::size_t{other} * columns_ + column - around;
    for (Cell& cell : std::span(cells_).subspan(first, 2 * around + 1)) cell.per_metre = 1;
  }
  return known;
}

void Heuristic::settle_next_bucket() {
  std::vector<std::uint32_t>& bucket = buckets_.at(settled_below_ % buckets_.size());
  for (const std::uint32_t index : bucket) {
    const float cost = cells_[index].cost;
    if (cost < static_cast<float>(settled_below_)) continue;  // it has got cheaper since
    if (is_too_far(index, cost)) continue;
    const auto improve = [&](std::uint32_t next, float length) {
      Cell& cell = cells_[next];
      const float through = cost + length * (cell.per_metre > 0 ? cell.per_metre : per_metre(next));
      if (through >= cell.cost) return;
      const auto whole = static_cast<std::uint32_t>(through);
      if (cell.cost >= static_cast<float>(whole + 1)) {
        buckets_.at(whole % buckets_.size()).push_back(next);
        ++waiting_;
      }
      cell.cost = through;
    };
    // Apart from the rest, so that it is inlined: most neighbours are cheaper already.
    const auto reach = [&](std::uint32_t next, float length) {
      if (cells_[next].cost > cost + length) improve(next, length);
    };
    for (const std::uint32_t next : {index - columns_, index + columns_}) {
      reach(next, 1);
      reach(next - 1, std::numbers::sqrt2_v<float>);
      reach(next + 1, std::numbers::sqrt2_v<float>);
    }
    reach(index - 1, 1);
    reach(index + 1, 1);
  }
  waiting_ -= bucket.size();
  bucket.clear();
  ++settled_below_;
}

}  // namespace vfnav::route
