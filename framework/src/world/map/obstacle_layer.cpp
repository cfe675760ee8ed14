#include "map/obstacle_layer.hpp"

#include <atomic>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "map/pose_correction.hpp"
#include "map/seen_space.hpp"
#include "map/surface_update.hpp"
#include "motion/frames.hpp"

namespace vfnav::map {

/// A triple buffer. The writer and the reader each own one slot, and swap it with the third. Only
/// the writer assigns to a slot, so only the writer frees memory.
class SnapshotExchange {
 public:
  void write(std::shared_ptr<const Snapshot> snapshot) {
    slots_.at(writing_) = std::move(snapshot);
    writing_ = spare_.exchange(writing_ | fresh, std::memory_order_acq_rel) & ~fresh;
    slots_.at(writing_).reset();
  }

  const Snapshot& read() noexcept {
    if ((spare_.load(std::memory_order_relaxed) & fresh) != 0)
      reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~fresh;
    return *slots_[reading_];
  }

 private:
  static constexpr unsigned fresh = 4;  ///< in `spare_`: the reader has not yet taken that slot

  std::array<std::shared_ptr<const Snapshot>, 3> slots_;
  unsigned writing_ = 0;
  std::atomic<unsigned> spare_ = 1;
  unsigned reading_ = 2;
};

struct ObstacleLayer::Parts {
  explicit Parts(Settings settings)
      : body(std::make_shared<const Body>(std::move(settings.body))),
        resolution(settings.resolution),
        reach(std::min(settings.range, farthest_cells * resolution)),
        mapped(std::move(settings.mapped)) {
    if (settings.has_lidar) seen = SeenSpace{KnownSpace(resolution), SurfacePoints(resolution)};
    publish();
  }

  void publish() {
    auto snapshot = std::make_shared<const Snapshot>(
        body, mapped, seen ? std::make_shared<const SeenSpace>(*seen) : nullptr, revision++);
    to_tick.write(snapshot);
    const std::lock_guard lock(newest_mutex);
    newest.swap(snapshot);
  }

  /// The correction of the pose since the scan before.
  std::optional<PoseCorrection> find_correction(const Pose& pose,
                                                const std::optional<Pose>& odometry) {
    const std::optional<Pose> before = std::exchange(odometry_frame, std::nullopt);
    if (!odometry) return std::nullopt;
    odometry_frame = motion::compose(pose, motion::inverse(*odometry));
    if (!before) return std::nullopt;
    return PoseCorrection(motion::compose(*before, *odometry), pose);
  }

  /// A beam must end within the window of blocks.
  static constexpr double farthest_cells = 2000;
  static_assert(farthest_cells < window_radius << block_bits);

  const std::shared_ptr<const Body> body;
  const double resolution;  ///< m
  const double reach;       ///< m

  std::mutex mutex;  ///< of all that follows, up to `newest_mutex`
  std::shared_ptr<const ObstacleMap> mapped;
  std::optional<SeenSpace> seen;
  MotionDetector motion;
  std::optional<Pose> odometry_frame;  ///< where it lay at the last scan
  std::uint64_t revision = 0;
  SnapshotExchange to_tick;  ///< the tick reads it with no lock

  std::mutex newest_mutex;  ///< apart, so that the planner does not wait for a scan
  std::shared_ptr<const Snapshot> newest;
};

ObstacleLayer::ObstacleLayer(Settings settings) {
  if (settings.has_lidar && !(settings.resolution >= 1e-3 && settings.range > 0)) {
    throw std::invalid_argument(
        "the lidar's resolution or range is too small; give at least 0.001 m, and a positive "
        "range");
  }
  parts_ = std::make_unique<Parts>(std::move(settings));
}

ObstacleLayer::~ObstacleLayer() = default;

void ObstacleLayer::add_scan(const Scan& scan, const Pose& pose,
                             const std::optional<Pose>& odometry) {
  Parts& parts = *parts_;
  const Sweep sweep(scan, pose, *parts.body, parts.reach);
  const std::lock_guard lock(parts.mutex);
  if (!parts.seen) throw std::invalid_argument("the scenario has no lidar; add a lidar block");
  SeenSpace& seen = *parts.seen;
  // A late scan would bring back what a newer one has cleared.
  if (seen.scan_time && scan.time < *seen.scan_time) return;

  const std::optional<PoseCorrection> correction = parts.find_correction(pose, odometry);
  const bool points_follow = correction && parts.motion.follow(*correction, sweep);
  Box region = SurfaceUpdate::region_of(sweep, parts.resolution);
  if (points_follow) region = correction->widened(region, *parts.body);
  std::vector<SurfacePoint> points = seen.surfaces.gather(region);
  if (points_follow) correction->move_within(region, points);
  SurfaceUpdate update(sweep, std::move(points), parts.mapped.get(), parts.resolution);
  MotionDetector::Finding motion = parts.motion.add(sweep, update.is_still());
  seen.known.add(sweep);
  for (const GridIndex forgotten :
       seen.surfaces.replace(region, std::move(update).finish(motion), sweep.origin()))
    seen.known.forget(forgotten);
  seen.moving = std::move(motion.points);
  seen.scan_time = scan.time;
  parts.publish();
}

void ObstacleLayer::replace_map(std::shared_ptr<const ObstacleMap> mapped) {
  const std::lock_guard lock(parts_->mutex);
  parts_->mapped = std::move(mapped);
  parts_->publish();
}

void ObstacleLayer::note_start(Vec2 position) {
  const std::lock_guard lock(parts_->mutex);
  if (parts_->seen) parts_->seen->known.add(Body{parts_->body->clearance}, {position});
}

void ObstacleLayer::note_body(const Pose& pose) {
  const std::lock_guard lock(parts_->mutex);
  if (parts_->seen) parts_->seen->known.add(*parts_->body, pose);
}

std::shared_ptr<const Snapshot> ObstacleLayer::newest() const {
  const std::lock_guard lock(parts_->newest_mutex);
  return parts_->newest;
}

const Snapshot& ObstacleLayer::for_tick() noexcept { return parts_->to_tick.read(); }

}  // namespace vfnav::map
