// From a source's fixes to the vehicle's pose in the scenario's frame, at any instant between them.
#pragma once

#include <boost/circular_buffer.hpp>

#include "control/tolerance.hpp"
#include "geo/local_frame.hpp"
#include "scenario/hardware.hpp"

namespace vfnav::hardware {

/// Times are in s on the monotonic clock, and never go back. Only the first fix allocates.
class PoseTracker {
 public:
  /// Steps in the vehicle's own frame, added up.
  struct Stretch {
    Vec2 reckoned{};
    Vec2 measured{};
    double time = 0;
  };

  PoseTracker(const scenario::PoseHandling& handling, std::optional<geo::LatLon> origin);

  /// Reckons up to `now`. From then on the vehicle moves over the ground at `speed` and `yaw_rate`.
  void advance(double now, double speed, double yaw_rate);

  /// Takes a usable fix that arrived at the time last advanced to. False unless it is news.
  bool add(const Fix& fix);

  /// Puts the present pose at `start`, unless the fixes are in the scenario's frame already.
  void place_at(const Pose& start);

  bool has_pose() const { return fixes_ > 0; }
  /// The time between the last two fixes; unlimited before there are two.
  double interval() const { return interval_; }
  /// How far the last fix lay from where the one before it led, if that is more than is allowed.
  const std::optional<control::PoseError>& jump() const { return jump_; }
  /// The last stretch of the path, if the fixes did not go where the wheels and the heading say.
  const std::optional<Stretch>& slip() const { return slip_; }
  /// Fixes a second, on average.
  double rate() const;
  /// rad/s, between the last two fixes.
  double turn_between_fixes() const { return turn_; }

  /// The last fix, and when it was measured.
  Pose measured() const;
  double measured_at() const { return measured_at_; }
  std::optional<double> nose_heading() const;
  /// The same, carried forward to the time last advanced to.
  Pose carried() const;

 private:
  struct Reckoning {
    double time = 0;
    Pose pose{};
    double speed = 0;
    double yaw_rate = 0;

    Pose at(double later) const;
  };

  std::optional<double> time_of(const Fix& fix);
  Pose vehicle_pose(const Fix& fix);
  Pose reckoned_at(double time) const;
  void check_jump(const Pose& expected, const Pose& found);
  void check_slip(Vec2 reckoned_step, Vec2 measured_step);

  scenario::PoseHandling handling_;
  bool has_origin_;
  bool is_placed_ = false;  ///< the fixes say where they are in the scenario's frame
  std::optional<geo::LocalFrame> frame_;
  Pose anchor_;  ///< from the source's frame to the scenario's

  Reckoning present_;
  boost::circular_buffer<Reckoning> history_;  ///< the oldest first, and never empty

  std::optional<double> stamp_;
  double clock_offset_ = 0;  ///< from the source's clock to ours, by its promptest fixes

  std::int64_t fixes_ = 0;
  Pose measured_;  ///< in the source's frame
  Pose reckoned_then_;
  double first_at_ = 0;
  double measured_at_ = 0;
  double interval_ = unlimited;
  double turn_ = 0;
  std::optional<double> crab_;  ///< from the course to the nose
  std::optional<control::PoseError> jump_;
  Stretch stretch_;
  std::optional<Stretch> slip_;
};

}  // namespace vfnav::hardware
