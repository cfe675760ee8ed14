#include "map/surface_points.hpp"

#include <bit>
#include <bitset>
#include <numeric>

#include "map/polygon.hpp"
#include "motion/frames.hpp"

namespace vfnav::map {
namespace {

// Each is the base 2 logarithm of a width.
constexpr int tile_bits = 5;                        // cells in a tile
constexpr int tiles_bits = block_bits - tile_bits;  // tiles in a block
constexpr int leaves_bits = 2;                      // leaves in a tile
constexpr int squares_bits = 5;                     // squares in a leaf, each with a point or none
constexpr int leaves_per_tile = 1 << (2 * leaves_bits);

/// Of `index` within the coarser square that holds it, row by row.
int slot_within(GridIndex index, int bits) {
  const std::int64_t mask = (1 << bits) - 1;
  return static_cast<int>(((index.y & mask) << bits) + (index.x & mask));
}

double squared_gap_between(const Box& a, const Box& b) {
  const Vec2 gap{std::max(std::max(a.low.x - b.high.x, b.low.x - a.high.x), 0.0),
                 std::max(std::max(a.low.y - b.high.y, b.low.y - a.high.y), 0.0)};
  return dot(gap, gap);
}

Box joined_boxes(const Box& a, const Box& b) { return a.with(b.low).with(b.high); }

// What is searched from. Each `squared` is exact for a point where it is under `least`, and never
// too large for a box.

struct FromPosition {
  Box box;

  double squared(const Box& other) const { return squared_gap_between(box, other); }
  double squared(Vec2 point, double /*least*/) const {
    return dot(point - box.low, point - box.low);
  }
};

struct FromBody {
  explicit FromBody(const PlacedBody& placed) : body(placed), middle(body.place(body.middle())) {
    const Vec2 reach = turned_size(body.half_size());
    box = {middle - reach, middle + reach};
  }

  /// The gap along the world's axes, or along the body's.
  double squared(const Box& other) const {
    const Vec2 half = (other.high - other.low) / 2;
    return std::max(squared_gap_between(box, other),
                    beyond(other.low + half, body.half_size() + turned_size(half)));
  }
  double squared(Vec2 point, double least) const {
    const double from_rectangle = beyond(point, body.half_size());
    if (from_rectangle >= least || body.is_rectangle()) return from_rectangle;
    const double gap = std::max(0.0, signed_distance(body.footprint(), own(point) + body.middle()));
    return gap * gap;
  }

  Vec2 turned_size(Vec2 half) const {
    const Vec2 share{std::abs(body.forward().x), std::abs(body.forward().y)};
    return {dot(half, share), half.x * share.y + half.y * share.x};
  }
  Vec2 own(Vec2 point) const { return motion::in_frame(body.forward(), point - middle); }
  double beyond(Vec2 point, Vec2 half) const {
    const Vec2 offset = own(point);
    const Vec2 gap{std::max(std::abs(offset.x) - half.x, 0.0),
                   std::max(std::abs(offset.y) - half.y, 0.0)};
    return dot(gap, gap);
  }

  const PlacedBody& body;
  Vec2 middle;
  Box box;
};

}  // namespace

/// Points, sorted by tile and then by leaf.
class SurfacePoints::Bins {
 public:
  /// `low` and `high` are tiles. Points beyond them are dropped.
  Bins(const std::vector<SurfacePoint>& points, GridIndex low, GridIndex high,
       double tiles_per_metre)
      : points_(&points), low_(low), high_(high), ends_(first_bin(high) + leaves_per_tile + 1) {
    std::vector<Entry> entries;
    entries.reserve(points.size());
    for (std::uint32_t index = 0; index < points.size(); ++index) {
      const GridIndex square = floor_index((1 << (leaves_bits + squares_bits)) *
                                           (tiles_per_metre * points[index].position));
      const GridIndex leaf = square.coarser(squares_bits);
      const GridIndex tile = leaf.coarser(leaves_bits);
      if (!holds(tile)) continue;
      entries.push_back({index, first_bin(tile) + slot_within(leaf, leaves_bits),
                         slot_within(square, squares_bits)});
      ++ends_[entries.back().bin];
    }
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    sorted_.resize(entries.size());
    // This leaves in `ends_` where each bin begins, which is where the one before it ends.
    for (; !entries.empty(); entries.pop_back())
      sorted_[--ends_[entries.back().bin]] = entries.back();
  }

  bool holds(GridIndex tile) const {
    return tile.x >= low_.x && tile.x <= high_.x && tile.y >= low_.y && tile.y <= high_.y;
  }

  /// Null if it is empty.
  std::shared_ptr<const Tile> make_tile(GridIndex index) const {
    const std::uint32_t first = first_bin(index);
    const std::uint32_t count = ends_[first + leaves_per_tile] - ends_[first];
    if (count == 0) return nullptr;
    auto tile = std::make_shared<Tile>();
    tile->points.reserve(count);
    std::array<Leaf, leaves_per_tile> leaves;
    std::size_t filled = 0;
    for (std::uint32_t bin = first; bin < first + leaves_per_tile; ++bin) {
      if (ends_[bin] < ends_[bin + 1]) leaves.at(filled++) = append_leaf(bin, tile->points);
    }
    tile->leaves.assign(leaves.data(), leaves.data() + filled);
    return tile;
  }

 private:
  struct Entry {
    std::uint32_t point = 0;
    std::uint32_t bin = 0;
    int square = 0;
  };

  std::uint32_t first_bin(GridIndex tile) const {
    return static_cast<std::uint32_t>(
        ((tile.y - low_.y) * (high_.x - low_.x + 1) + tile.x - low_.x) * leaves_per_tile);
  }

  Leaf append_leaf(std::uint32_t bin, std::vector<SurfacePoint>& kept) const {
    const Vec2 any = (*points_)[sorted_[ends_[bin]].point].position;
    Leaf leaf{.box = {any, any}, .begin = static_cast<std::uint32_t>(kept.size())};
    std::bitset<1 << (2 * squares_bits)> taken;
    for (std::uint32_t place = ends_[bin]; place < ends_[bin + 1]; ++place) {
      const Entry& entry = sorted_[place];
      if (taken[entry.square]) continue;
      taken[entry.square] = true;
      kept.push_back((*points_)[entry.point]);
      leaf.box = leaf.box.with(kept.back().position);
    }
    leaf.end = static_cast<std::uint32_t>(kept.size());
    return leaf;
  }

  const std::vector<SurfacePoint>* points_;
  GridIndex low_;
  GridIndex high_;
  std::vector<std::uint32_t> ends_;
  std::vector<Entry> sorted_;
};

void SurfacePoints::Block::set(int slot, std::shared_ptr<const Tile> tile) {
  const std::uint64_t bit = std::uint64_t{1} << slot;
  if (tiles[slot]) points -= tiles[slot]->points.size();
  filled &= ~bit;
  if (tile) {
    filled |= bit;
    points += tile->points.size();
    boxes[slot] = tile->leaves.front().box;
    for (const Leaf& leaf : tile->leaves) boxes[slot] = joined_boxes(boxes[slot], leaf.box);
  }
  tiles[slot] = std::move(tile);
}

void SurfacePoints::Block::measure() {
  box = boxes[std::countr_zero(filled)];
  for (std::uint64_t rest = filled; rest != 0; rest &= rest - 1)
    box = joined_boxes(box, boxes[std::countr_zero(rest)]);
}

SurfacePoints::SurfacePoints(double resolution)
    : radius_(resolution / 5), tiles_per_metre_(1 / (resolution * (1 << tile_bits))) {}

/// Calls `visit(box, tile)` for each tile that overlaps `region` and has points.
template <class Visit>
void SurfacePoints::for_each_tile(const Box& region, const Visit& visit) const {
  const GridIndex low = tile_of(region.low);
  const GridIndex high = tile_of(region.high);
  // The bits of the rows or columns of `block` from `first` to `last`, which are `width` bits each.
  const auto band = [](std::int64_t block, std::int64_t first, std::int64_t last, int width) {
    const std::int64_t from = std::max<std::int64_t>(first - 8 * block, 0);
    const std::int64_t to = std::min<std::int64_t>(last - 8 * block, 7);
    return (~std::uint64_t{0} >> (64 - width * (to - from + 1))) << (width * from);
  };
  constexpr std::uint64_t each_row = 0x0101010101010101;
  const std::int64_t right = std::min(high.x >> tiles_bits, blocks_.high().x);
  const std::int64_t top = std::min(high.y >> tiles_bits, blocks_.high().y);
  for (std::int64_t y = std::max(low.y >> tiles_bits, blocks_.low().y); y <= top; ++y) {
    for (std::int64_t x = std::max(low.x >> tiles_bits, blocks_.low().x); x <= right; ++x) {
      const Block* block = blocks_.find({x, y});
      if (block == nullptr) continue;
      std::uint64_t rest =
          block->filled & band(y, low.y, high.y, 8) & (each_row * band(x, low.x, high.x, 1));
      for (; rest != 0; rest &= rest - 1) {
        const int slot = std::countr_zero(rest);
        visit(block->boxes[slot], *block->tiles[slot]);
      }
    }
  }
}

/// In m². The nearest leaf comes first, since it rules out most of the others.
template <class Shape>
double SurfacePoints::search_tile(const Shape& shape, const Tile& tile, double least) {
  std::array<double, leaves_per_tile> bounds;  // NOLINT(*-member-init): filled as far as it is read
  const std::size_t count = tile.leaves.size();
  std::size_t nearest = 0;
  for (std::size_t leaf = 0; leaf < count; ++leaf) {
    bounds[leaf] = shape.squared(tile.leaves[leaf].box);
    if (bounds[leaf] < bounds[nearest]) nearest = leaf;
  }
  for (std::size_t turn = 0; turn < count; ++turn) {
    const std::size_t leaf = nearest + turn - (nearest + turn < count ? 0 : count);
    if (bounds[leaf] >= least) continue;
    for (std::uint32_t point = tile.leaves[leaf].begin; point < tile.leaves[leaf].end; ++point)
      least = std::min(least, shape.squared(tile.points[point].position, least));
  }
  return least;
}

/// m to the centre of the nearest point, or `limit`. It widens the search until it finds a tile.
/// The nearest point of that tile then bounds where any other can be.
template <class Shape>
double SurfacePoints::search(const Shape& shape, double limit) const {
  double least = limit * limit;
  const double to_all = squared_gap_between(shape.box, *box_);
  if (!(to_all < least)) return limit;
  const auto within = [&](double reach) {
    return Box{shape.box.low - Vec2{reach, reach}, shape.box.high + Vec2{reach, reach}};
  };
  const Tile* nearest = nullptr;
  for (double reach = std::sqrt(to_all) + 0.5 / tiles_per_metre_; nearest == nullptr; reach *= 4) {
    double bound = least;
    for_each_tile(within(std::min(reach, limit)), [&](const Box& box, const Tile& tile) {
      if (const double gap = shape.squared(box); gap < bound) {
        bound = gap;
        nearest = &tile;
      }
    });
    if (nearest == nullptr && reach >= limit) return limit;
  }
  least = search_tile(shape, *nearest, least);
  for_each_tile(within(std::sqrt(least)), [&](const Box& box, const Tile& tile) {
    if (&tile != nearest && shape.squared(box) < least) least = search_tile(shape, tile, least);
  });
  return least < limit * limit ? std::sqrt(least) : limit;
}

double SurfacePoints::distance(Vec2 position, double limit) const {
  if (!box_ || limit <= -radius_) return limit;
  if (!std::isfinite(position.x + position.y)) return 0;
  const double found = search(FromPosition{{position, position}}, limit + radius_);
  return found < limit + radius_ ? found - radius_ : limit;
}

double SurfacePoints::distance(const PlacedBody& body, double limit) const {
  if (!box_ || limit <= 0) return limit;
  const double found = search(FromBody(body), limit + radius_);
  return found < limit + radius_ ? std::max(0.0, found - radius_) : limit;
}

std::vector<SurfacePoint> SurfacePoints::gather(const Box& region) const {
  std::vector<SurfacePoint> points;
  for_each_tile(region, [&](const Box& /*box*/, const Tile& tile) {
    points.insert(points.end(), tile.points.begin(), tile.points.end());
  });
  return points;
}

std::vector<GridIndex> SurfacePoints::replace(const Box& region,
                                              const std::vector<SurfacePoint>& points, Vec2 lidar) {
  const GridIndex middle = tile_of(lidar).coarser(tiles_bits);
  blocks_.centre_on(middle);
  const GridIndex low = tile_of(region.low);
  const GridIndex high = tile_of(region.high);
  const Bins bins(points, low, high, tiles_per_metre_);
  for (std::int64_t y = low.y >> tiles_bits; y <= high.y >> tiles_bits; ++y) {
    for (std::int64_t x = low.x >> tiles_bits; x <= high.x >> tiles_bits; ++x) {
      const Block* old = blocks_.find({x, y});
      Block block = old == nullptr ? Block{} : *old;
      for (int slot = 0; slot < 64; ++slot) {
        const GridIndex tile{8 * x + slot % 8, 8 * y + slot / 8};
        if (bins.holds(tile)) block.set(slot, bins.make_tile(tile));
      }
      if (block.points > 0) block.measure();
      blocks_.put({x, y}, block.points > 0 ? std::make_shared<Block>(std::move(block)) : nullptr);
    }
  }
  std::vector<GridIndex> forgotten;
  take_stock(middle, forgotten);
  return forgotten;
}

/// Finds `box_`, and forgets the block farthest from `middle` while there are too many points.
void SurfacePoints::take_stock(GridIndex middle, std::vector<GridIndex>& forgotten) {
  box_.reset();
  std::size_t points = 0;
  GridIndex farthest = middle;
  const auto away = [&](GridIndex block) {
    return std::max(std::abs(block.x - middle.x), std::abs(block.y - middle.y));
  };
  blocks_.for_each([&](GridIndex index, const Block& block) {
    box_ = joined_boxes(box_.value_or(block.box), block.box);
    points += block.points;
    if (away(index) > away(farthest)) farthest = index;
  });
  if (points <= most_points || away(farthest) <= 1) return;
  blocks_.put(farthest, nullptr);
  forgotten.push_back(farthest);
  take_stock(middle, forgotten);
}

}  // namespace vfnav::map
