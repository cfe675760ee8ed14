#include "map_files/map_cache.hpp"

#include <algorithm>
#include <list>

#include "map_files/ros_map.hpp"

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

std::shared_ptr<const ObstacleMap> shared_obstacle_map(std::shared_ptr<const DistanceField> map,
                                                       std::vector<Shape> shapes, Body body) {
  static RecentCache<std::shared_ptr<const ObstacleMap>> cache(16);
  return cache.get(
      [&](const auto& obstacles) {
        return obstacles->map() == map.get() && obstacles->body() == body &&
               obstacles->shapes() == shapes;
      },
      [&] {
        return std::make_shared<const ObstacleMap>(std::move(map), std::move(shapes),
                                                   body.clearance, std::move(body.footprint));
      });
}

}  // namespace vfnav::map
