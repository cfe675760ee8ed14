// Every reason not to start, and every reason to stop. Each function gives the reason in words, or
// an empty string, which does not allocate.
#pragma once

#include <string>

#include "hardware/rig.hpp"

namespace vfnav::hardware {

/// "emergency stop (Status.State is 1)"
std::string condition_text(Feedback::Condition condition, std::string_view detail);

class Hazards {
 public:
  /// Both must outlive this.
  Hazards(const scenario::Scenario& scenario, const Senses& senses)
      : scenario_(&scenario), hardware_(&*scenario.hardware), senses_(&senses) {}

  /// A device has failed.
  std::string of_links() const;

  /// Feedback is missing or old.
  std::string of_feedback() const;
  /// The pose is unusable, old, jumping, or at odds with the wheels. There must have been a fix.
  std::string of_pose() const;
  /// Poses come too seldom ever to be fresh.
  std::string of_pose_rate() const;

  /// The chassis is in a graver condition than `tolerated`.
  std::string of_chassis(Feedback::Condition tolerated) const;

  /// Centres the geofence, if it waits for that, and checks the vehicle and its goals against it.
  std::string of_start();

  /// All that stops a vehicle under way.
  std::string of_driving() const;

 private:
  std::string of_speed() const;
  bool fence_holds(Vec2 point) const;

  const scenario::Scenario* scenario_;
  const scenario::Hardware* hardware_;
  const Senses* senses_;
  Vec2 fence_centre_;
};

}  // namespace vfnav::hardware
