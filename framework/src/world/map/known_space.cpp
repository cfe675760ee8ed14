#include "map/known_space.hpp"

#include <bit>
#include <utility>

#include "map/obstacle_map.hpp"
#include "map/polygon.hpp"
#include "map/sweep.hpp"
#include "motion/frames.hpp"

namespace vfnav::map {
namespace {

constexpr std::uint64_t all_bits = ~std::uint64_t{0};
constexpr int word_bits = 6;
constexpr int words_per_row = 1 << (block_bits - word_bits);

std::size_t place_in_block(std::int64_t word, std::int64_t row) {
  return static_cast<std::size_t>((row & ((1 << block_bits) - 1)) * words_per_row +
                                  (word & (words_per_row - 1)));
}

/// The first cell whose centre is at or above `coordinate`, which is in cells.
std::int64_t first_centre_from(double coordinate) { return -floor_index(0.5 - coordinate); }

/// The body at a pose, with its position as the origin.
class BodyRows {
 public:
  /// A disc is made large enough to hold the centre of a cell.
  BodyRows(const Body& body, double heading, double resolution)
      : footprint_(body.footprint),
        radius_(std::max(body.clearance, 0.75 * resolution)),
        forward_(unit_vector(heading)) {}

  /// The least and the greatest y.
  std::pair<double, double> height() const {
    if (footprint_.empty()) return {-radius_, radius_};
    std::pair span{unlimited, -unlimited};
    for (const Vec2 corner : footprint_) widen(span, placed(corner).y);
    return span;
  }

  /// The least and the greatest x at `y`.
  std::pair<double, double> width_at(double y) const {
    if (footprint_.empty()) {
      const double half = std::sqrt(std::max(0.0, radius_ * radius_ - y * y));
      return {-half, half};
    }
    std::pair span{unlimited, -unlimited};
    Vec2 from = placed(footprint_.back());
    for (const Vec2 corner : footprint_) {
      const Vec2 to = placed(corner);
      if ((from.y <= y) != (to.y <= y))
        widen(span, from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
      from = to;
    }
    return span;
  }

  /// For a point within `width_at`, which may yet lie in a notch of the footprint.
  bool holds(Vec2 point) const {
    if (footprint_.empty()) return true;
    const Vec2 own = motion::in_frame(forward_, point);
    int winding = 0;
    Vec2 from = footprint_.back();
    for (const Vec2 to : footprint_) winding += winding_of_side(own, std::exchange(from, to), to);
    return winding != 0;
  }

 private:
  static void widen(std::pair<double, double>& span, double value) {
    span = {std::min(span.first, value), std::max(span.second, value)};
  }
  Vec2 placed(Vec2 corner) const { return corner.x * forward_ + corner.y * left_of(forward_); }

  std::span<const Vec2> footprint_;
  double radius_;
  Vec2 forward_;
};

}  // namespace

/// A rectangle of cells to draw on. All coordinates are in cells.
class KnownSpace::Patch {
 public:
  Patch(const Box& box, double resolution)
      : low_{(floor_index(box.low.x / resolution) - 1) >> word_bits,
             floor_index(box.low.y / resolution) - 1},
        high_{(floor_index(box.high.x / resolution) + 2) >> word_bits,
              floor_index(box.high.y / resolution) + 1},
        words_(place_of(high_.x, high_.y) + 1) {}

  /// The corners, in words and rows.
  GridIndex low() const { return low_; }
  GridIndex high() const { return high_; }
  std::uint64_t word_at(std::int64_t word, std::int64_t row) const {
    return words_[place_of(word, row)];
  }

  void mark(GridIndex cell) { words_[place_of(cell.x >> word_bits, cell.y)] |= bit_of(cell.x); }

  /// Marks each cell that the segment crosses.
  void trace(Vec2 from, Vec2 to) {
    if (from.y > to.y) std::swap(from, to);
    const GridIndex last = floor_index(to);
    std::int64_t enters = floor_index(from.x);
    for (std::int64_t row = floor_index(from.y); row <= last.y; ++row) {
      const std::int64_t leaves =
          row == last.y ? last.x : floor_index(x_at(static_cast<double>(row + 1), from, to));
      for (std::int64_t x = std::min(enters, leaves); x <= std::max(enters, leaves); ++x)
        mark({x, row});
      enters = leaves;
    }
  }

  /// Marks each cell whose centre lies in the polygon. The patch must be blank. Each side flips one
  /// bit in each row that it crosses, and a cell is inside if an odd number of bits precede it.
  void fill(std::span<const Vec2> corners) {
    Vec2 from = corners.back();
    for (const Vec2 to : corners) {
      const std::int64_t end = first_centre_from(std::max(from.y, to.y));
      for (std::int64_t row = first_centre_from(std::min(from.y, to.y)); row < end; ++row) {
        const std::int64_t x = first_centre_from(x_at(static_cast<double>(row) + 0.5, from, to));
        words_[place_of(x >> word_bits, row)] ^= bit_of(x);
      }
      from = to;
    }
    std::uint64_t inside = 0;  // each row ends outside
    for (std::uint64_t& word : words_) {
      for (int shift = 1; shift < 64; shift *= 2) word ^= word << shift;
      word ^= inside;
      inside = (word >> 63) * all_bits;
    }
  }

 private:
  static std::uint64_t bit_of(std::int64_t column) { return std::uint64_t{1} << (column & 63); }
  static double x_at(double y, Vec2 from, Vec2 to) {
    return from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y));
  }
  std::size_t place_of(std::int64_t word, std::int64_t row) const {
    return static_cast<std::size_t>((row - low_.y) * (high_.x - low_.x + 1) + word - low_.x);
  }

  GridIndex low_;
  GridIndex high_;
  std::vector<std::uint64_t> words_;
};

std::uint64_t KnownSpace::word_at(std::int64_t word, std::int64_t row) const {
  const Block* block = blocks_.find({word >> (block_bits - word_bits), row >> block_bits});
  return block == nullptr ? 0 : (*block)[place_in_block(word, row)];
}

/// Calls `visit(cell, centre)` for each unknown cell under the body, until it gives true.
template <class Visit>
bool KnownSpace::any_unknown(const Body& body, const Pose& pose, const Visit& visit) const {
  const BodyRows rows(body, pose.heading, resolution_);
  const auto cells_of = [&](double origin, std::pair<double, double> span) {
    return std::pair{first_centre_from((origin + span.first) / resolution_),
                     first_centre_from((origin + span.second) / resolution_) - 1};
  };
  const auto centre_of = [&](std::int64_t cell) {
    return (static_cast<double>(cell) + 0.5) * resolution_;
  };
  const auto [bottom, top] = cells_of(pose.position.y, rows.height());
  for (std::int64_t row = bottom; row <= top; ++row) {
    const auto [left, right] =
        cells_of(pose.position.x, rows.width_at(centre_of(row) - pose.position.y));
    for (std::int64_t word = left >> word_bits; word <= right >> word_bits; ++word) {
      std::uint64_t unknown = ~word_at(word, row);
      if (word == left >> word_bits) unknown &= all_bits << (left & 63);
      if (word == right >> word_bits) unknown &= all_bits >> (63 - (right & 63));
      for (; unknown != 0; unknown &= unknown - 1) {
        const GridIndex cell{64 * word + std::countr_zero(unknown), row};
        const Vec2 centre{centre_of(cell.x), centre_of(row)};
        if (rows.holds(centre - pose.position) && visit(cell, centre)) return true;
      }
    }
  }
  return false;
}

bool KnownSpace::covers_unknown(const Body& body, const Pose& pose,
                                const ObstacleMap* mapped) const {
  if (!is_placeable(pose)) return true;
  const DistanceField* map = mapped == nullptr ? nullptr : mapped->map();
  // Where unknown cells are obstacles, a body that touches nothing stands on free ones.
  const double touching = body.touching_distance();
  if (map != nullptr && !map->unknown_is_free() &&
      mapped->body_distance(pose, body.footprint, 0) > touching)
    return false;
  return any_unknown(body, pose, [&](GridIndex /*cell*/, Vec2 centre) {
    return map == nullptr || map->cell_at(centre) != Cell::free;
  });
}

void KnownSpace::add(const Body& body, const Pose& pose) {
  if (!is_placeable(pose)) return;
  double radius = body.clearance;
  for (const Vec2 corner : body.footprint) radius = std::max(radius, norm(corner));
  const Box around{pose.position - Vec2{radius, radius}, pose.position + Vec2{radius, radius}};
  follow(pose.position, around);
  std::optional<Patch> patch;
  any_unknown(body, pose, [&](GridIndex cell, Vec2 /*centre*/) {
    if (!patch) patch.emplace(around, resolution_);
    patch->mark(cell);
    return false;
  });
  if (patch) merge(*patch);
}

/// The wedge between two beams is known as far as both went, and as long as they are so close that
/// only a thin thing could stand between them. Beyond that, each beam marks its own cells.
void KnownSpace::add(const Sweep& sweep) {
  constexpr double widest_wedge = 4;  // cells
  const double farthest = widest_wedge * resolution_ / sweep.step();
  const auto wedge_after = [&](int index) {
    return std::min({sweep[index].range, sweep[index + 1].range, farthest});
  };
  const auto along = [&](int index, double range) {
    return (sweep.origin() + range * sweep[index].direction) / resolution_;
  };
  std::vector<Vec2> outline;
  outline.reserve(2 * static_cast<std::size_t>(sweep.size()));
  for (int index = 0; index < sweep.size(); ++index) {
    outline.push_back(along(index, wedge_after(index - 1)));
    outline.push_back(along(index, wedge_after(index)));
  }
  follow(sweep.origin(), sweep.extent());
  Patch patch(sweep.extent(), resolution_);
  patch.fill(outline);
  for (int index = 0; index < sweep.size(); ++index) {
    if (sweep[index].range == 0) continue;
    const double filled = std::min(wedge_after(index - 1), wedge_after(index));
    patch.trace(along(index, std::max(0.0, filled - resolution_)),
                along(index, sweep[index].range));
  }
  merge(patch);
}

void KnownSpace::follow(Vec2 position, const Box& added) {
  blocks_.centre_on(floor_index(position / resolution_).coarser(block_bits));
  const auto clamped = [&](Vec2 point) {
    const auto within = [&](double value, std::int64_t low, std::int64_t high) {
      return std::clamp(value, static_cast<double>(low * side) * resolution_,
                        static_cast<double>((high + 1) * side) * resolution_);
    };
    return Vec2{within(point.x, blocks_.low().x, blocks_.high().x),
                within(point.y, blocks_.low().y, blocks_.high().y)};
  };
  const Box all = bounds_.value_or(added).with(added.low).with(added.high);
  bounds_ = Box{clamped(all.low), clamped(all.high)};
}

void KnownSpace::merge(const Patch& patch) {
  constexpr int bits = block_bits - word_bits;
  for (std::int64_t y = patch.low().y >> block_bits; y <= patch.high().y >> block_bits; ++y) {
    for (std::int64_t x = patch.low().x >> bits; x <= patch.high().x >> bits; ++x)
      merge_block(patch, {x, y});
  }
}

/// Copies the block only if something in it is new.
void KnownSpace::merge_block(const Patch& patch, GridIndex index) {
  const GridIndex low = patch.low();
  const GridIndex high = patch.high();
  const Block* old = blocks_.find(index);
  std::shared_ptr<Block> changed;
  const std::int64_t last_row = std::min(high.y, (index.y + 1) * side - 1);
  const std::int64_t last_word = std::min(high.x, (index.x + 1) * words_per_row - 1);
  for (std::int64_t row = std::max(low.y, index.y * side); row <= last_row; ++row) {
    for (auto word = std::max(low.x, index.x * words_per_row); word <= last_word; ++word) {
      const std::size_t place = place_in_block(word, row);
      const std::uint64_t fresh = patch.word_at(word, row) & ~(old ? (*old)[place] : 0);
      if (fresh == 0) continue;
      if (!changed) changed = std::make_shared<Block>(old ? *old : Block{});
      (*changed)[place] |= fresh;
    }
  }
  if (changed) blocks_.put(index, std::move(changed));
}

}  // namespace vfnav::map
