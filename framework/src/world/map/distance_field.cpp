#include "map/distance_field.hpp"

#include <algorithm>
#include <limits>

namespace vfnav::map {

static_assert(max_side <= std::numeric_limits<std::uint16_t>::max());

DistanceField::DistanceField(Occupancy occupancy, bool unknown_is_free)
    : map_(std::move(occupancy)),
      unknown_is_free_(unknown_is_free),
      along_rows_(unit_vector(map_.origin.heading) / map_.resolution),
      squared_((map_.width + 1) * (map_.height + 1)) {
  find_free_runs();
  measure_columns();
  measure_rows();
}

bool DistanceField::blocked(std::size_t column, std::size_t row) const {
  const Cell cell = map_.at(column, row);
  return cell == Cell::occupied || (cell == Cell::unknown && !unknown_is_free_);
}

void DistanceField::find_free_runs() {
  for (std::size_t row = 0; row < map_.height; ++row) {
    row_starts_.push_back(run_ends_.size());
    bool in_run = false;
    for (std::size_t column = 0; column <= map_.width; ++column) {
      const bool free = column < map_.width && !blocked(column, row);
      if (free != in_run) run_ends_.push_back(static_cast<std::uint16_t>(column));
      in_run = free;
    }
  }
  row_starts_.push_back(run_ends_.size());
}

/// Leaves each corner's distance, not yet squared, to the nearest blocked one above or below it.
void DistanceField::measure_columns() {
  const std::size_t stride = map_.width + 1;
  for (std::size_t row = 1; row < map_.height; ++row) {
    for (std::size_t column = 1; column < map_.width; ++column) {
      const bool touches = blocked(column, row) || blocked(column - 1, row) ||
                           blocked(column, row - 1) || blocked(column - 1, row - 1);
      squared_[row * stride + column] = touches ? 0 : squared_[(row - 1) * stride + column] + 1;
    }
  }
  for (std::size_t corner = map_.height * stride; corner-- > 0;) {
    squared_[corner] = std::min(squared_[corner], squared_[corner + stride] + 1);
  }
}

/// The lower envelope of one parabola per column: Meijster, Roerdink and Hesselink, "A general
/// algorithm for computing distance transforms in linear time", 2000.
void DistanceField::measure_rows() {
  struct Parabola {
    std::int64_t column;
    std::int64_t floor;
    std::int64_t lowest_from;

    std::int64_t at(std::int64_t x) const { return (x - column) * (x - column) + floor; }
  };
  const auto stride = static_cast<std::int64_t>(map_.width) + 1;
  std::vector<Parabola> envelope;
  for (auto row = squared_.begin(); row != squared_.end(); row += stride) {
    envelope.assign(1, {0, 0, 0});  // the map's edge, which nothing undercuts at column 0
    for (std::int64_t column = 1; column < stride; ++column) {
      Parabola next{column, std::int64_t{row[column]} * row[column], 0};
      const auto hides = [&](const Parabola& old) {
        return next.at(old.lowest_from) < old.at(old.lowest_from);
      };
      while (hides(envelope.back())) envelope.pop_back();
      const Parabola& last = envelope.back();
      next.lowest_from = 1 + (next.at(0) - last.at(0)) / (2 * (column - last.column));
      if (next.lowest_from < stride) envelope.push_back(next);
    }
    for (std::int64_t column = stride; column-- > 0;) {
      row[column] = static_cast<std::uint32_t>(envelope.back().at(column));
      if (column == envelope.back().lowest_from) envelope.pop_back();
    }
  }
}

Vec2 DistanceField::to_cells(Vec2 position) const {
  const Vec2 offset = position - map_.origin.position;
  return {dot(along_rows_, offset), cross(along_rows_, offset)};
}

bool DistanceField::inside(Vec2 point) const {
  return point.x >= 0 && point.x < static_cast<double>(map_.width) && point.y >= 0 &&
         point.y < static_cast<double>(map_.height);
}

/// A squared distance less |p|² is concave in p, so interpolating that difference between the four
/// corners can only fall short.
double DistanceField::at_least(Vec2 position) const {
  const Vec2 point = to_cells(position);
  if (!inside(point)) return 0;
  const auto column = static_cast<std::size_t>(point.x);
  const auto row = static_cast<std::size_t>(point.y);
  const double u = point.x - static_cast<double>(column);
  const double v = point.y - static_cast<double>(row);
  const std::uint32_t* below = &squared_[row * (map_.width + 1) + column];
  const std::uint32_t* above = below + map_.width + 1;
  const double squared = (1 - v) * ((1 - u) * below[0] + u * below[1]) +
                         v * ((1 - u) * above[0] + u * above[1]) - u * (1 - u) - v * (1 - v);
  // Within a few cells the shortfall would matter on a coarse map, and the search is short.
  return map_.resolution * (squared < 16 ? search_rows(point) : std::sqrt(squared));
}

double DistanceField::exact(Vec2 position) const {
  const Vec2 point = to_cells(position);
  return inside(point) ? map_.resolution * search_rows(point) : 0;
}

double DistanceField::search_rows(Vec2 point) const {
  const auto own = static_cast<std::size_t>(point.y);
  const double to_edge = std::min(point.y, static_cast<double>(map_.height) - point.y);
  double least = to_edge * to_edge;
  const auto improve = [&](std::size_t row, double rise) {
    if (rise * rise >= least) return false;
    const double gap = gap_in_row(row, point.x);
    least = std::min(least, rise * rise + gap * gap);
    return true;
  };
  improve(own, 0);
  for (std::size_t row = own + 1; improve(row, static_cast<double>(row) - point.y);) ++row;
  for (std::size_t row = own; improve(row - 1, point.y - static_cast<double>(row));) --row;
  return std::sqrt(least);
}

double DistanceField::gap_in_row(std::size_t row, double x) const {
  const std::uint16_t* first = run_ends_.data() + row_starts_[row];
  const std::uint16_t* after = std::upper_bound(first, run_ends_.data() + row_starts_[row + 1], x);
  const bool in_run = (after - first) % 2 == 1;
  return in_run ? std::min(x - after[-1], after[0] - x) : 0;
}

std::optional<Cell> DistanceField::cell_at(Vec2 position) const {
  const Vec2 point = to_cells(position);
  if (!inside(point)) return std::nullopt;
  return map_.at(static_cast<std::size_t>(point.x), static_cast<std::size_t>(point.y));
}

Box DistanceField::bounds() const {
  const Vec2 side = map_.resolution * unit_vector(map_.origin.heading);
  const Vec2 across = static_cast<double>(map_.width) * side;
  const Vec2 up = static_cast<double>(map_.height) * left_of(side);
  const Vec2 corner = map_.origin.position;
  return Box{corner, corner}.with(corner + across).with(corner + up).with(corner + across + up);
}

}  // namespace vfnav::map
