#include "map/site.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <list>

namespace vfnav::map {
namespace {

/// Keeps the entries that were asked for last.
template <class Entry>
class RecentCache {
 public:
  explicit RecentCache(std::size_t capacity) : capacity_(capacity) {}

  template <class Matches, class Make>
  Entry get(const Matches& matches, const Make& make) {
    const std::lock_guard lock(mutex_);
    if (const auto found = std::ranges::find_if(entries_, matches); found != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, found);
    } else {
      entries_.push_front(make());
      if (entries_.size() > capacity_) entries_.pop_back();
    }
    return entries_.front();
  }

 private:
  std::size_t capacity_;
  std::mutex mutex_;
  std::list<Entry> entries_;
};

/// Changes when the file does.
struct FileStamp {
  explicit FileStamp(const std::filesystem::path& file) {
    std::error_code absent;
    path = std::filesystem::absolute(file, absent);
    written = std::filesystem::last_write_time(file, absent);
    size = std::filesystem::file_size(file, absent);
  }

  std::filesystem::path path;
  std::filesystem::file_time_type written;
  std::uintmax_t size = 0;

  friend bool operator==(const FileStamp&, const FileStamp&) = default;
};

}  // namespace

bool Site::nearer_than(Vec2 position, double limit) const {
  const double at_least = distance(position);
  if (at_least >= limit) return false;
  return !map_ || at_least + map_->occupancy().resolution < limit ||
         exact_distance(position) < limit;
}

std::optional<std::string> Site::why_blocked(Vec2 position) const {
  const double gap = exact_distance(position);
  if (gap >= clearance_) return std::nullopt;
  if (map_) {
    const std::optional<Cell> cell = map_->cell_at(position);
    if (!cell) return "lies outside the map";
    if (cell == Cell::unknown && !map_->unknown_is_free()) {
      return "lies in the map's unknown space, which is blocked unless map.unknown is 'free'";
    }
  }
  if (gap <= 0) return "lies inside an obstacle";
  return fmt::format("is {:.3f} m from an obstacle, and vehicle.clearance is {:g} m", gap,
                     clearance_);
}

bool Site::joined(Vec2 a, Vec2 b) const {
  std::call_once(regions_found_, [&] { regions_.emplace(*this); });
  return regions_->joined(a, b);
}

std::shared_ptr<const DistanceField> shared_map(const std::filesystem::path& file,
                                                bool unknown_is_free) {
  struct Entry {
    FileStamp header;
    FileStamp image;
    std::shared_ptr<const DistanceField> map;
  };
  static RecentCache<Entry> cache(8);
  const FileStamp header(file);
  const auto matches = [&](const Entry& entry) {
    return entry.header == header && entry.map->unknown_is_free() == unknown_is_free &&
           entry.image == FileStamp(entry.image.path);
  };
  const auto read = [&] {
    auto map = std::make_shared<const DistanceField>(read_occupancy(file), unknown_is_free);
    return Entry{header, FileStamp(map->occupancy().image_file), map};
  };
  return cache.get(matches, read).map;
}

std::shared_ptr<const Site> shared_site(std::shared_ptr<const DistanceField> map,
                                        std::vector<Shape> shapes, double clearance) {
  static RecentCache<std::shared_ptr<const Site>> cache(16);
  return cache.get(
      [&](const auto& site) {
        return site->map() == map.get() && site->clearance() == clearance &&
               site->shapes() == shapes;
      },
      [&] { return std::make_shared<const Site>(std::move(map), std::move(shapes), clearance); });
}

}  // namespace vfnav::map
