// Brings the lidar's scans to the controller and to the records.
#pragma once

#include "hardware/feed.hpp"
#include "hardware/source_clock.hpp"

namespace vfnav::hardware {

/// It is ready once a scan is still fresh when the next one comes.
class ScanFeed final : public Feed {
 public:
  explicit ScanFeed(const Services& services)
      : Feed(services.scenario->hardware->lidar, services) {}

  /// For the control thread, while the controller does not check this itself.
  Reason check_age(double now) const;
  /// Of the newest scan. It takes a lock.
  Pose mount() const;

 private:
  void take(double now) override;
  std::string delay(const std::string& silence) const override;
  void take_mount(const Pose& mount);
  void pass_on(Scan scan) const;

  ScanClock clock_;
  SharedNumber newest_at_;
  double first_at_ = 0;
  std::int64_t count_ = 0;
  double age_when_replaced_ = 0;  ///< s, of the scan before the newest
  Pose mount_;                    ///< under the mutex
};

}  // namespace vfnav::hardware
