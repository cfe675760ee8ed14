// Checks each goal that comes, and offers it to the desk or refuses it.
#pragma once

#include "hardware/goal_desk.hpp"
#include "hardware/map_feed.hpp"

namespace vfnav::hardware {

class GoalFeed final : public Feed {
 public:
  /// `maps` may be null. It and `desk` must outlive this.
  GoalFeed(const Services& services, GoalDesk& desk, const MapFeed* maps);

 private:
  void take(double now) override;
  void review(const control::PlannedPath& path, int goal) override;
  /// Empty if it was offered.
  std::string offer(const GoalRequest& request);

  GoalDesk* desk_;
  const MapFeed* maps_;
  std::shared_ptr<const control::Geofence> fence_;
  bool obeys_ = false;  ///< all that came before the vehicle could drive has been refused
  std::int64_t count_ = 0;
};

}  // namespace vfnav::hardware
