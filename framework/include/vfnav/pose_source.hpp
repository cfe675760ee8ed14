// A pose source tells where the vehicle is, and how far that can be trusted.
#pragma once

#include "vfnav/chassis.hpp"

namespace vfnav {

/// One measurement, at the antenna. The framework moves it to the vehicle's reference point and
/// into the scenario's frame, and watches for stale and jumping ones.
struct Fix {
  bool usable = false;         ///< if not, only `quality` counts, and a run stops
  std::string_view quality{};  ///< "RTK fixed", or what is wrong; valid until the next call
  /// s, by the source's own clock, if it has one. It reveals a fix that is repeated or held up.
  std::optional<double> stamp{};
  /// With a place, `pose.position` is ignored and the heading is counter-clockwise from true east.
  std::optional<Geodetic> place{};
  Pose pose{};                       ///< in any fixed frame; an aircraft's heading is its course
  std::optional<double> speed{};     ///< m/s, along the heading, over the ground
  std::optional<double> yaw_rate{};  ///< rad/s
  std::optional<double> airspeed{};  ///< m/s
  std::optional<double> altitude{};  ///< m above home
  std::optional<double>
      nose_heading{};              ///< an aircraft's, in the heading's frame; it tells the wind
  bool in_scenario_frame = false;  ///< `pose` is taken as it is, and not moved onto `start`
  double resolution = 0;           ///< m: the step to which the source rounds its position
  /// For a `pose` from odometry that a localiser corrects in steps: where the odometry's frame lies
  /// in the fixed frame. The framework applies it, and does not take its steps for motion.
  Pose correction{};
  /// The source's names for the fixed frame, and for the frame at the antenna, if it has any. They
  /// are valid until the next call.
  std::string_view fixed_frame{};
  std::string_view body_frame{};
};

/// One that shares the chassis's link finds it in `Context::chassis`, which it may keep: the
/// chassis outlives it, and has always just received when `next` is called.
class PoseSource : public Device {
 public:
  static constexpr std::string_view kind = "pose";

  /// The next fix that has arrived. It is called until there is none.
  virtual std::optional<Fix> next(const Feedback& chassis, double now) = 0;

  /// Why no fix has come, with the remedy, as a clause for the user.
  virtual std::string silence() const { return "nothing has arrived"; }

  /// Hears each command as it is sent.
  virtual void commanded(const Demand& /*demand*/) {}
};

}  // namespace vfnav
