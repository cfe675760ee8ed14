#include "hardware/scan_feed.hpp"

#include "control/perception/perception.hpp"
#include "map/sweep.hpp"
#include "record/live_record.hpp"

namespace vfnav::hardware {
namespace {

constexpr double scan_timeout = control::Perception::scan_timeout;

bool mounts_agree(const Pose& a, const Pose& b) {
  return control::error_from(a, b).within({.position = 0.02, .heading = degree});
}

/// Throws as the controller would, which takes no scan before the vehicle drives.
void check_sense(const Scan& scan) { const map::Sweep checked(scan, {}, map::Body{}, 1); }

}  // namespace

void ScanFeed::take(double now) {
  const scenario::Lidar& lidar = *services().scenario->lidar;
  // A flood of scans must not keep the thread from its end.
  for (int left = 8; left > 0; --left, now = monotonic_now()) {
    const std::optional<ScanReading> reading = next<ScanSource>(now);
    if (!reading) return;
    Scan scan = reading->scan;
    if (!reading->has_mount) scan.mount = lidar.mount;
    if (!std::isfinite(reading->stamp.value_or(0)))
      throw std::domain_error("a timestamp is not finite");
    const std::optional<double> time =
        reading->stamp ? clock_.time_of(*reading->stamp, now, services().loop->stamp_offset.get())
                       : std::min(scan.time, now);
    if (!time) continue;
    scan.time = *time;
    take_mount(scan.mount);
    pass_on(scan);

    if (count_++ == 0) first_at_ = scan.time;
    age_when_replaced_ = now - newest_at_.get().value_or(-unlimited);
    newest_at_.set(scan.time);
    if (age_when_replaced_ <= scan_timeout) set_ready();
    if (services().loop->is_driving || scan.time <= first_at_) continue;
    describe(fmt::format(
        "{} beams over {:.0f}° to {:g} m, {:.0f} Hz, {}, at {}", scan.ranges.size(),
        std::abs(scan.angle_step) * static_cast<double>(scan.ranges.size() - 1) / degree,
        scan.max_range, static_cast<double>(count_ - 1) / (scan.time - first_at_),
        clock_.shares_pose_clock() ? fmt::format("{:.2f} s late", now - scan.time)
                                   : "not on the poses' clock",
        pose_text(scan.mount)));
  }
}

/// A `lidar.mount` of zeros is what the records write for one that was not stated.
void ScanFeed::take_mount(const Pose& mount) {
  const Pose& stated = services().scenario->lidar->mount;
  if (!mounts_agree(stated, mount)) {
    if (stated.position != Vec2{} || stated.heading != 0) {
      throw std::runtime_error(
          fmt::format("it is mounted at {}, but lidar.mount says {}; correct one of the two",
                      pose_text(mount), pose_text(stated)));
    }
    if (count_ == 0) {
      services().display->tell(
          fmt::format("the lidar says that it is mounted at {}; that is used, so give it as "
                      "lidar.mount for simulations",
                      pose_text(mount)));
    }
  }
  const std::lock_guard lock(mutex());
  mount_ = mount;
}

void ScanFeed::pass_on(Scan scan) const {
  const LoopView& loop = *services().loop;
  const bool is_driving = loop.is_driving;
  const std::optional<double> epoch = loop.epoch.get();
  if (!is_driving) check_sense(scan);
  if (!epoch) return;
  const Pose vehicle = loop.motion.pose_at(scan.time);
  scan.time -= *epoch;
  if (is_driving) services().controller->add_scan(scan);
  if (scan.time >= 0) services().recorder->live().add_scan(scan, vehicle);
}

std::string ScanFeed::delay(const std::string& silence) const {
  if (count_ == 0) return "no scan: " + silence;
  if (count_ == 1) return "only one scan has been received, or its timestamp does not advance";
  return fmt::format(
      "a scan is {:.2f} s old when the next one comes, and the limit is {:g} s; check the lidar's "
      "rate, and that its clock is that of the poses",
      age_when_replaced_, scan_timeout);
}

Reason ScanFeed::check_age(double now) const {
  const double age = now - newest_at_.get().value_or(now);
  if (age <= scan_timeout) return {};
  return Reason::format("the lidar's newest scan is {:.2f} s old", age);
}

Pose ScanFeed::mount() const {
  const std::lock_guard lock(mutex());
  return mount_;
}

}  // namespace vfnav::hardware
