#include "map_files/map_cache.hpp"

#include <algorithm>
#include <list>

#include "config/yaml.hpp"
#include "map_files/image.hpp"
#include "map_files/ros_map.hpp"
#include "text/input_files.hpp"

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

}  // namespace

std::shared_ptr<const DistanceField> shared_map(const std::filesystem::path& file,
                                                bool unknown_is_free) {
  struct Entry {
    std::filesystem::path header;
    std::string header_hash;
    std::string image_hash;
    std::shared_ptr<const DistanceField> map;
  };
  static RecentCache<Entry> cache(8);
  // The files are read even for a map that is known, so that they count among the run's inputs.
  const text::InputFiles::Scope read_once(std::make_shared<text::InputFiles>());
  const text::InputFile header = text::read_input(file, config::max_yaml_size);
  const auto image_hash = [](const DistanceField& map) {
    return text::read_input(map.occupancy().image_file, max_image_size).sha256;
  };
  const auto matches = [&](const Entry& entry) {
    return entry.header == header.path && entry.header_hash == header.sha256 &&
           entry.map->unknown_is_free() == unknown_is_free &&
           exists(entry.map->occupancy().image_file) && entry.image_hash == image_hash(*entry.map);
  };
  const auto read = [&] {
    auto map = std::make_shared<const DistanceField>(read_occupancy(file), unknown_is_free);
    return Entry{header.path, header.sha256, image_hash(*map), map};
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
