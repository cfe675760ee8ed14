// From a source's fixes to the vehicle's pose in the scenario's frame, at any instant between them.
#pragma once

#include <boost/circular_buffer.hpp>

#include "control/tolerance.hpp"
#include "geo/local_frame.hpp"
#include "hardware/source_clock.hpp"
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
  /// How far the last fix's correction moved the pose, if that is more than is allowed.
  const std::optional<control::PoseError>& relocation() const { return relocation_; }
  /// The last stretch of the path, if the fixes did not go where the wheels and the heading say.
  const std::optional<Stretch>& slip() const { return slip_; }
  /// Fixes a second, on average.
  double rate() const;
  /// rad/s, between the last two fixes.
  double turn_between_fixes() const { return turn_; }

  /// The last fix, and when it was measured.
  Pose measured() const;
  /// The same without the corrections, so that it changes only as the vehicle moves.
  Pose uncorrected() const { return measured_; }
  double measured_at() const { return measured_at_; }
  std::optional<double> nose_heading() const;
  /// The same, carried forward to the time last advanced to.
  Pose carried() const;

  /// Where the source's fixed frame lies in the scenario's.
  const Pose& anchor() const { return anchor_; }
  /// From the source's stamps to the times of its measurements, if it has stamps.
  std::optional<double> stamp_offset() const;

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
  void take_correction(const Pose& correction, const Pose& pose);
  void check_slip(Vec2 reckoned_step, Vec2 measured_step);

  scenario::PoseHandling handling_;
  bool has_origin_;
  bool is_placed_ = false;  ///< the fixes say where they are in the scenario's frame
  std::optional<geo::LocalFrame> frame_;
  Pose anchor_;
  Pose correction_;  ///< as in Fix

  Reckoning present_;
  boost::circular_buffer<Reckoning> history_;  ///< the oldest first, and never empty

  SourceClock clock_;

  std::int64_t fixes_ = 0;
  Pose measured_;  ///< in the source's frame, before the correction
  Pose reckoned_then_;
  double first_at_ = 0;
  double measured_at_ = 0;
  double interval_ = unlimited;
  double turn_ = 0;
  std::optional<double> crab_;  ///< from the course to the nose
  std::optional<control::PoseError> jump_;
  std::optional<control::PoseError> relocation_;
  Stretch stretch_;
  std::optional<Stretch> slip_;
};

}  // namespace vfnav::hardware
