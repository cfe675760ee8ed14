#include "map/distance_field.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include "motion/frames.hpp"

namespace vfnav::map {

static_assert(max_side <= std::numeric_limits<std::uint16_t>::max());

DistanceField::DistanceField(Occupancy occupancy, bool unknown_is_free)
    : map_(std::move(occupancy)),
      unknown_is_free_(unknown_is_free),
      axis_(unit_vector(map_.origin.heading)),
      along_rows_(axis_ / map_.resolution),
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
  return motion::in_frame(along_rows_, offset);
}

bool DistanceField::inside(Vec2 point) const {
  return point.x >= 0 && point.x < static_cast<double>(map_.width) && point.y >= 0 &&
         point.y < static_cast<double>(map_.height);
}

/// A squared distance less |p|² is concave in p, so interpolating that difference between the four
/// corners can only fall short.
double DistanceField::interpolated(Vec2 point) const {
  const auto column = static_cast<std::size_t>(point.x);
  const auto row = static_cast<std::size_t>(point.y);
  const double u = point.x - static_cast<double>(column);
  const double v = point.y - static_cast<double>(row);
  const std::uint32_t* below = &squared_[row * (map_.width + 1) + column];
  const std::uint32_t* above = below + map_.width + 1;
  return (1 - v) * ((1 - u) * below[0] + u * below[1]) + v * ((1 - u) * above[0] + u * above[1]) -
         u * (1 - u) - v * (1 - v);
}

double DistanceField::at_least(Vec2 position) const {
  const Vec2 point = to_cells(position);
  if (!inside(point)) return 0;
  const double squared = interpolated(point);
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

/// Most queries are settled by a few discs that cover the body, or by a corner that is blocked.
double DistanceField::body_distance(const PlacedBody& body, double enough) const {
  const PlacedBody seen = body.seen_from(map_.origin.position, axis_);
  if (const double gap = under_discs(seen, 1); gap >= enough) return gap;
  if (const double gap = under_discs(seen, 4); gap >= enough) return gap;

  const Vec2 size{static_cast<double>(map_.width), static_cast<double>(map_.height)};
  double cells = unlimited;  // never under the truth
  for (const Vec2 corner : seen.footprint()) {
    const Vec2 point = seen.place(corner) / map_.resolution;
    if (!inside(point)) return 0;
    if (blocked(static_cast<std::size_t>(point.x), static_cast<std::size_t>(point.y))) return 0;
    cells = std::min({cells, std::sqrt(std::max(0.0, interpolated(point))) + 1, point.x, point.y,
                      size.x - point.x, size.y - point.y});
  }
  return search_rows(seen, std::min(enough, cells * map_.resolution));
}

/// A lower bound, from `count` equal discs in a row that cover the rectangle about the body.
double DistanceField::under_discs(const PlacedBody& body, int count) const {
  const Vec2 half = body.half_size();
  const Vec2 reach = half.x > half.y ? Vec2{half.x, 0} : Vec2{0, half.y};
  const Vec2 step = reach / count;
  double squared = unlimited;
  for (int disc = 0; disc < count; ++disc) {
    const Vec2 centre = body.place(body.middle() + (2 * disc + 1 - count) * step) / map_.resolution;
    squared = std::min(squared, inside(centre) ? interpolated(centre) : 0);
  }
  return map_.resolution * std::sqrt(std::max(0.0, squared)) - norm(half - reach + step);
}

/// Only the cells within `least` of the rectangle about the body can be nearer. That region lies in
/// two strips, one along the body and one across it, and each strip cuts a span out of every row.
double DistanceField::search_rows(const PlacedBody& body, double least) const {
  const double per_metre = 1 / map_.resolution;
  const Vec2 centre = per_metre * body.place(body.middle());
  const Vec2 half = per_metre * body.half_size();
  const Vec2 forward = body.forward();
  const Vec2 extent{half.x * std::abs(forward.x) + half.y * std::abs(forward.y),
                    half.x * std::abs(forward.y) + half.y * std::abs(forward.x)};
  struct Strip {
    double slope;       // columns per row
    double stretch;     // columns per cell of the strip's width
    double half_width;  // in cells
  };
  const auto strip = [](Vec2 normal, double half_width) {
    constexpr double along_the_rows = 1e-6;
    if (std::abs(normal.x) < along_the_rows) return Strip{0, 1, unlimited};
    return Strip{-normal.y / normal.x, 1 / std::abs(normal.x), half_width};
  };
  const std::array strips{strip(forward, half.x), strip(left_of(forward), half.y)};

  auto row = static_cast<std::size_t>(std::max(0.0, centre.y - extent.y - per_metre * least));
  for (; row < map_.height && least > 0; ++row) {
    const double margin = per_metre * least;
    const double rise = static_cast<double>(row) + 0.5 - centre.y;
    if (rise - 0.5 > extent.y + margin) break;
    double from = -extent.x - margin;
    double to = extent.x + margin;
    for (const auto& [slope, stretch, half_width] : strips) {
      const double reach = stretch * (half_width + margin) + std::abs(slope) / 2;
      from = std::max(from, slope * rise - reach);
      to = std::min(to, slope * rise + reach);
    }
    if (from < to) least = search_row(body, row, centre.x + from, centre.x + to, least);
  }
  return least;
}

/// Measures each run of blocked cells that reaches between the columns `from` and `to`.
double DistanceField::search_row(const PlacedBody& body, std::size_t row, double from, double to,
                                 double least) const {
  const std::uint16_t* first = run_ends_.data() + row_starts_[row];
  const std::uint16_t* last = run_ends_.data() + row_starts_[row + 1];
  const auto own_column = static_cast<std::uint16_t>(std::clamp(from, 0.0, double{max_side}));
  const std::ptrdiff_t passed = std::upper_bound(first, last, own_column) - first;
  const double bottom = map_.resolution * static_cast<double>(row);
  const double top = bottom + map_.resolution;
  // A blocked run ends at each even index, where a free one begins, and at the map's edge.
  for (std::ptrdiff_t end = passed + passed % 2; end <= last - first; end += 2) {
    const double begins = end == 0 ? -1.0 : first[end - 1];
    if (begins >= to) break;
    const double ends = end == last - first ? static_cast<double>(map_.width + 1) : first[end];
    const double left = map_.resolution * begins;
    const double right = map_.resolution * ends;
    const std::array<Vec2, 4> run{{{left, bottom}, {right, bottom}, {right, top}, {left, top}}};
    least = body.distance_to_polygon(run, least);
  }
  return least;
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
